"""Messages that come late, twice, out of order, or not at all."""

import math
import random
import time

import numpy as np
import pytest
from cdt_planner.msg import ObstacleLayer
from diagnostic_msgs.msg import DiagnosticStatus
from rclpy.duration import Duration
from rclpy.qos import qos_profile_sensor_data

from harness import LATCHED

from .messages import floor, grid, layer, patch, pose, positions, posts, room, transform, wall
from .planner import WEST, Status

BARRIER = wall((5, -1), (5, 7))


def column(value):
    return np.full((60, 2), value)


def test_stamps_order_a_grid_and_its_patches(start):
    planner = start().use_map(grid(floor(), at=10))
    planner.publish("map_updates", patch(49, 0, column(100), at=30))
    planner.plan_until(Status.NO_PATH)
    planner.publish("map", grid(np.zeros((60, 200)), at=20))
    planner.plan_until(Status.OK, (11, 3), (19, 3))
    planner.publish("map_updates", patch(49, 0, column(0), at=25))
    planner.publish("map_updates", patch(49, 0, column(0), at=15))
    report = planner.diagnostics(lambda report: report["refused_inputs"] == "1")
    assert "older than the grid" in report["last_refusal"]
    assert planner.plan().status == Status.NO_PATH


def test_a_request_waits_for_all_that_came_before_it(ros, empty_room):
    def delivered(topic):
        assert empty_room.publishers[topic].wait_for_all_acked(Duration(seconds=60))
        return empty_room.plan().status

    speckled = np.where(np.random.default_rng(1).random((600, 600)) < 0.04, 100, 0)
    speckled[:60] = 0
    speckled[:, 49:51] = 100
    empty_room.publish("map", grid(speckled))
    assert delivered("map") == Status.NO_PATH
    for row in range(300):
        empty_room.publish("map_updates", patch(49, 299 - row, [[0, 0]]))
    assert delivered("map_updates") == Status.OK


def test_a_request_that_cannot_wait_so_long_gets_no_path(start):
    planner = start(transform_tolerance=600).use_map(room())
    planner.set(max_planning_time=0.2)
    planner.publish("obstacles", layer("gate", BARRIER, frame="odom"))
    assert "'gate' still waits" in planner.plan_until(Status.TF_ERROR).message


def test_a_boundary_without_area_replaces_no_map(empty_room):
    empty_room.publish("polygon_map", room(size=(10, 0)))
    empty_room.expect_output("Refused polygon_map", "no area")
    assert empty_room.plan().status == Status.OK


def test_a_yaw_of_the_origin_is_warned_of(start):
    start().use_map(grid(floor(), origin=(0, 0, 0.1))).expect_output("yaw of 0.1000", "AMCL")


def test_a_layer_waits_for_the_transform_of_its_stamp(ros, start):
    planner, now = start(transform_tolerance=600).use_map(room()), time.time()
    planner.publish("/tf", transform("map", "base_link", 1, 3, -0.1, at=now - 0.1))
    planner.plan_until(Status.OK, from_robot=True)
    planner.publish("obstacles", layer("post", posts((4, 0)), frame="base_link", at=now))
    ros.spin_for(0.3)
    planner.publish("/tf", transform("map", "base_link", 1, 3, 0.1, at=now + 0.1))
    path = planner.plan_until(lambda reply: reply.length > 8.001).path
    assert np.hypot(*(positions(path) - (5, 3)).T).min() == pytest.approx(0.25, abs=2e-3)


def test_a_layer_whose_frame_comes_long_after_it_counts_then(empty_room):
    planner, now = empty_room, time.time()
    planner.publish("obstacles", layer("gate", BARRIER, frame="odom", at=now - 100))
    planner.diagnostics(lambda report: "'gate' cannot be used" in report["message"])
    planner.publish("/tf", transform("map", "odom", 0, 0, at=time.time()))
    planner.plan_until(Status.NO_PATH)


def test_a_layer_latched_before_the_start_counts(ros, start):
    ros.node.create_publisher(ObstacleLayer, "obstacles", LATCHED).publish(layer("gate", BARRIER))
    start().use_map(room()).plan_until(Status.NO_PATH)


def test_a_best_effort_layer_counts(empty_room):
    def is_barred(reply):
        empty_room.publish("obstacles", layer("gate", BARRIER), qos_profile_sensor_data)
        return reply.status == Status.NO_PATH

    empty_room.plan_until(is_barred)


def test_the_mask_follows_its_frame_and_stops_requests_without_it(start):
    planner = start(use_sim_time=True).use_map(room())
    planner.set_clock(100)
    planner.publish("keepout_filter_mask", grid(floor(100), frame="site"))
    assert "keepout mask" in planner.plan_until(Status.TF_ERROR).message
    assert planner.process.log().count("keepout mask") == 1
    for seconds, x in [(100, 0), (101, 2)]:
        planner.publish("/tf", transform("map", "site", x, 0, at=seconds))
        planner.plan_until(Status.OK, goal=(4.6 + x, 3))
        assert planner.plan(goal=(4.7 + x, 3)).status == Status.GOAL_BLOCKED
    planner.set_clock(105)
    assert "stale" in planner.plan_until(Status.TF_ERROR).message


def test_a_silent_map_goes_stale_and_returns(start):
    planner = start(use_sim_time=True, max_map_age=2)
    planner.set_clock(100)
    planner.use_map(grid(floor())).set_clock(101)
    assert planner.plan().status == Status.OK
    planner.set_clock(103)
    assert "max_map_age" in planner.plan_until(Status.NO_MAP).message
    planner.publish("map_updates", patch(0, 0, [[0]]))
    planner.plan_until(Status.OK)

    planner.set(use_sim_time=False, max_map_age=0.01)
    report = planner.diagnostics(lambda report: "stale" in report["message"])
    assert report["level"] == DiagnosticStatus.WARN


def test_a_stamped_goal_keeps_its_place_after_tf_has_forgotten_it(start):
    planner = start(use_sim_time=True).use_map(room())
    goal, via = pose(8, 3, frame="odom", at=100), [pose(4, 1, frame="odom", at=100)]
    for seconds, drift in [(100, 1.0), (108, 0.5), (116, 0.0)]:
        planner.set_clock(seconds)
        planner.publish("/tf", transform("map", "odom", drift, 0, at=seconds))
        planner.plan_until(Status.OK, goal=pose(8, 3, frame="odom"))
        assert positions(planner.plan(WEST, goal, via).path)[-1] == pytest.approx((9, 3))
    assert planner.plan(goal=pose(8, 3, frame="odom", at=101)).status == Status.TF_ERROR


@pytest.mark.parametrize("seed", range(3))
def test_every_order_of_one_history_ends_in_the_same_path(start, seed):
    """The last of it leaves three walls with a gap each: from a grid, a patch and a layer."""
    planner, now = start(transform_tolerance=600, simplify=0), time.time()
    gate = wall((0, -1), (0, 5))
    grids = [grid(floor(100), at=now), grid(floor(100, slice(10, 60)), at=now + 2)]
    patches = [
        patch(49, 0, column(100), at=now + 1),
        patch(20, 0, column(100), at=now + 3),
        patch(20, 50, np.zeros((10, 2)), at=now + 4),
    ]
    layers = [layer("gate", gate, frame="cart", at=now + step) for step in (0, 1)]
    links = [transform("map", "cart", 7 + step, step - 1, at=now + step) for step in (0, 1)]
    chance = random.Random(seed)
    topics = {
        "map": chance.sample(grids, 2),
        "map_updates": chance.sample(patches * 2, 6),
        "obstacles": layers,
        "/tf": chance.sample(links * 2, 4),
    }
    turns = [topic for topic, messages in topics.items() for _ in messages]
    for topic in chance.sample(turns, len(turns)):
        qos = {"qos": LATCHED} if topic in ("map", "obstacles") else {}
        planner.publish(topic, topics[topic].pop(0), **qos)
        planner.ros.spin_for(chance.random() / 20)

    corners = [WEST, (2, 5), (2.2, 5), (4.9, 1), (5.1, 1), (8, 5), (9, 3)]
    length = sum(map(math.dist, corners, corners[1:]))
    planner.plan_until(lambda reply: reply.length == pytest.approx(length, abs=1e-4), clearance=0.0)
