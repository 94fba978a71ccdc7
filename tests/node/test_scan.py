"""The laser, through the node. The library's tests trace the geometry."""

import math

import numpy as np
import pytest
from rclpy.qos import qos_profile_sensor_data
from sensor_msgs.msg import LaserScan
from std_srvs.srv import Trigger

from .messages import floor, grid, header, room, transform
from .planner import WEST, Status

INF = math.inf


def scan(distance, frame="laser", at=0.0, rays=21, **fields):
    """A narrow fan straight ahead."""
    fan = {"angle_min": -0.05, "angle_increment": 0.005, "range_min": 0.1, "range_max": 8.0}
    return LaserScan(header=header(frame, at), ranges=[distance] * rays, **fan | fields)


def is_straight(reply):
    return reply.status == Status.OK and reply.length == pytest.approx(8)


def goes_round(reply):
    return reply.status == Status.OK and reply.length > 8.03


def scan_until(planner, wanted, message):
    def holds(reply):
        planner.publish("scan", message, qos_profile_sensor_data)
        return wanted(reply)

    planner.plan_until(holds)


def scan_and_settle(planner, message):
    """Returns once this scan has been taken: the bad one after it has been reported."""
    mark = f"later_{len(planner.process.log())}"

    def is_reported():
        for each in (message, scan(1.0, frame=mark)):
            planner.publish("scan", each, qos_profile_sensor_data)
        planner.ros.spin_for(0.1)
        return mark in planner.process.log()

    planner.ros.wait(is_reported, "the scans to be taken")


@pytest.fixture
def marked(start):
    """A room in which a laser at the start has seen something on the straight way."""
    # The clock stands still, so that the laser is not missed between a test's scans.
    planner = start(use_scan=True, use_sim_time=True).use_map(grid(floor()))
    planner.publish("/tf_static", transform("map", "laser", *WEST))
    scan_until(planner, goes_round, scan(2.0))
    return planner


def test_a_mark_stays_out_of_sight_and_goes_when_rays_pass(marked):
    failed = scan(INF, range_max=12.0)  # It should have met the far wall.
    for unseeing in (scan(INF, angle_min=3.0), scan(math.nan), scan(0.0), scan(13.0), failed):
        scan_and_settle(marked, unseeing)
        assert goes_round(marked.plan())
    scan_until(marked, is_straight, scan(INF))


def test_a_laser_that_is_silent_or_cannot_be_placed_stops_requests(marked):
    marked.set_clock(100)
    marked.set_clock(103)
    assert "'laser'" in marked.plan_until(Status.NO_MAP).message
    scan_until(marked, goes_round, scan(2.0))
    for seconds in (104, 105, 106):
        marked.set_clock(seconds)
        for message in (scan(2.0), scan(2.0, frame="rear")):
            scan_and_settle(marked, message)
    assert "'rear'" in marked.plan_until(Status.TF_ERROR).message
    marked.set(use_scan=False)
    marked.plan_until(is_straight)


def test_clear_scan_has_forgotten_the_marks_when_it_answers(marked):
    scan_and_settle(marked, scan(math.nan))
    assert marked.call(Trigger, "clear_scan").success
    assert is_straight(marked.plan())


def test_use_scan_can_be_switched_while_the_node_runs(ros, marked):
    marked.set(use_scan=False)
    marked.plan_until(is_straight)
    # r2r ends a subscription when the next message comes.
    laser = marked.publishers["scan"]
    ros.wait(lambda: laser.publish(scan(2.0)) or not laser.get_subscription_count(), "no reader")
    assert is_straight(marked.plan())
    marked.set(use_scan=True)
    scan_until(marked, goes_round, scan(2.0))


def test_marks_outlive_a_new_map_but_not_a_new_frame(marked):
    marked.publish("polygon_map", room(size=(12, 6)))
    marked.plan_until(Status.OK, WEST, (11, 3))
    assert goes_round(marked.plan())
    marked.publish("polygon_map", room(frame="site"))
    marked.plan_until(is_straight)


def test_a_scan_without_a_transform_or_without_sense_is_reported_and_changes_nothing(marked):
    for bad, word in [
        (scan(INF, frame="lost"), "lost"),
        (scan(INF, range_max=math.nan), "range_max"),
    ]:
        scan_until(marked, lambda _, w=word: w in marked.process.log(), bad)
    assert goes_round(marked.plan())


def test_a_scan_waits_for_the_transform_of_its_own_stamp(ros, start):
    planner = start(use_scan=True, use_sim_time=True, transform_tolerance=10).use_map(room())
    planner.set_clock(100)
    planner.publish("/tf", transform("map", "laser", *WEST, math.pi / 2, at=99.9))
    for _ in range(5):  # The first ones may be lost while the two sides find each other.
        planner.publish("scan", scan(2.0, at=100))
        ros.spin_for(0.1)
    planner.publish("/tf", transform("map", "laser", *WEST, 0, at=100))
    planner.plan_until(goes_round)
    assert planner.plan((1, 5), (1, 5)).status == Status.OK

    planner.set_clock(1)  # The simulator is reset.
    planner.plan_until(is_straight)


def test_noise_on_known_walls_leaves_a_tight_door_open(start):
    cells = floor(100)
    cells[27:33] = 0
    planner = start(use_scan=True, use_sim_time=True, clearance=0.29, simplify=0)
    planner.use_map(grid(cells))
    planner.publish("/tf_static", transform("map", "laser", 3.9, 3))
    angles, random = np.linspace(-1, 1, 720), np.random.default_rng(1)
    to_wall = np.where(np.abs(np.tan(angles)) > 0.3, 1 / np.cos(angles), INF)
    for _ in range(10):
        noisy = scan(INF, angle_min=-1.0, angle_increment=2 / 719)
        noisy.ranges = (to_wall + random.normal(0, 0.03, 720)).tolist()
        scan_and_settle(planner, noisy)
        assert is_straight(planner.plan())
