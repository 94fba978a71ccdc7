"""Frames and time."""

import math

import pytest
from tf2_msgs.msg import TFMessage

from harness import LATCHED

from .messages import pose, positions, room, transform, yaw_of
from .planner import EAST, WEST, Status


@pytest.fixture
def simulated(start):
    planner = start(use_sim_time=True).use_map(room())
    planner.set_clock(100)
    return planner


def starts_at(x, y):
    return lambda r: r.status == Status.OK and positions(r.path)[0] == pytest.approx((x, y))


def test_poses_come_through_chains_of_static_frames_latched_before_the_start(ros, start):
    links = [
        transform("world", "map", 100, 0),
        transform("world", "dock", 108, 1, yaw=math.pi / 2),
        transform("/dock", "plug", 2, 0),
    ]
    publisher = ros.node.create_publisher(TFMessage, "/tf_static", LATCHED)
    publisher.publish(TFMessage(transforms=[link.transforms[0] for link in links]))
    planner = start().use_map(room())
    path = planner.plan_until(Status.OK, WEST, pose(1, 0, yaw=0.5, frame="plug")).path
    assert positions(path)[-1] == pytest.approx((8, 4))
    assert yaw_of(path.poses[-1]) == pytest.approx(math.pi / 2 + 0.5)
    assert path.header.frame_id == "map"


def test_a_stamped_pose_is_interpolated_and_the_robot_is_the_latest(simulated):
    planner = simulated
    planner.publish("/tf_static", transform("odom", "base_link", 1, 0))
    planner.publish("/tf", transform("map", "odom", 2, 2, yaw=0, at=98))
    planner.publish("/tf", transform("map", "odom", 4, 2, yaw=math.pi / 2, at=100))
    planner.plan_until(starts_at(4, 3), from_robot=True)
    halfway = planner.plan(pose(0, 0, frame="base_link", at=99))
    assert starts_at(3 + math.sqrt(0.5), 2 + math.sqrt(0.5))(halfway)

    too_old = planner.plan(pose(0, 0, frame="base_link", at=50))
    assert too_old.status == Status.TF_ERROR
    assert planner.plan(pose(*WEST, frame="map", at=1), EAST).status == Status.OK


def test_a_missing_or_stale_transform_names_the_frames(simulated):
    planner = simulated
    missing = planner.plan(from_robot=True)
    assert missing.status == Status.TF_ERROR
    assert "'base_link' to 'map'" in missing.message

    planner.publish("/tf", transform("map", "odom", 1, 1, at=102))
    planner.publish("/tf", transform("odom", "base_link", 1, 1, at=100))
    planner.plan_until(starts_at(2, 2), from_robot=True)
    planner.set_clock(101)
    stale = planner.plan(from_robot=True)
    assert stale.status == Status.TF_ERROR
    assert "'odom' -> 'base_link' is stale" in stale.message
    planner.set(transform_tolerance=2)
    assert planner.plan(from_robot=True).status == Status.OK


def test_a_request_waits_for_its_transform_and_holds_up_no_other(ros, start):
    planner = start(transform_tolerance=600).use_map(room())
    waiting = planner.ask(from_robot=True)
    assert planner.plan().status == Status.OK
    planner.publish("/tf_static", transform("map", "base_link", 2, 2))
    assert starts_at(2, 2)(ros.result(waiting))


def test_a_jump_back_forgets_the_moving_frames_and_keeps_the_static(simulated):
    planner = simulated
    planner.publish("/tf_static", transform("map", "odom", 1, 1))
    planner.publish("/tf", transform("odom", "base_link", 1, 1, at=100))
    planner.plan_until(starts_at(2, 2), from_robot=True)
    planner.set_clock(97)
    assert planner.plan(from_robot=True).status == Status.TF_ERROR
    planner.publish("/tf", transform("odom", "base_link", 3, 3, at=97))
    planner.plan_until(starts_at(4, 4), from_robot=True)


def test_use_sim_time_can_be_switched_live(empty_room):
    planner = empty_room
    for seconds in (5, 7):
        assert planner.plan().path.header.stamp.sec > 1e9
        planner.set(use_sim_time=True)
        planner.set_clock(seconds)
        planner.set(use_sim_time=False)


def test_a_broken_transform_is_refused(empty_room):
    planner = empty_room
    planner.publish("/tf_static", transform("map", "base_link", 2, 2))
    planner.publish("/tf_static", transform("map", "base_link", math.nan, 2))
    planner.expect_output("Refused /tf_static", "'map' -> 'base_link'", "NaN")
    assert starts_at(2, 2)(planner.plan(from_robot=True))
