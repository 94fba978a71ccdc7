"""The real planner and the example follower drive a robot in Gazebo, over DDS.

With TRACKS_PICTURE=docs/images/tracks.svg, the driven tracks are drawn to that file.
"""

import math
import os
from itertools import pairwise
from pathlib import Path

import pytest
from geometry_msgs.msg import Twist, Vector3
from rosgraph_msgs.msg import Clock

from harness import DEMO_MAP
from node.messages import header

from . import tracks
from .simulation import Simulation

GOAL = (10.5, 2.0, -math.pi / 2)
MIDDLE_WALL_X = 6.0
GAP, TOP = (2.4, 3.1), (5.6, 7.45)  # The wall's two openings, as ranges of y.
PALLET = ((6.0, 2.75), (0.8, 0.6))  # Centre and size: it stands in the gap.


@pytest.fixture(scope="module")
def runs():
    driven = {}
    yield driven
    if picture := os.environ.get("TRACKS_PICTURE"):
        Path(picture).write_text(tracks.draw(driven))


def assert_arrived(simulation, opening):
    x, y, yaw = simulation.pose
    assert not simulation.collisions, f"at {x}, {y}"
    assert math.dist((x, y), GOAL[:2]) < 0.05
    assert abs(math.remainder(yaw - GOAL[2], math.tau)) < 0.1
    [crossing] = (a[1] for a, b in pairwise(simulation.track) if a[0] < MIDDLE_WALL_X <= b[0])
    assert opening[0] < crossing < opening[1]


def summary(simulation):
    length = sum(math.dist(a, b) for a, b in pairwise(simulation.track))
    return f"{length:.1f} m in {simulation.gazebo.time:.0f} s"


@pytest.mark.parametrize(("radius", "clearance", "opening"), [(0.15, 0.2, GAP), (0.4, 0.45, TOP)])
def test_each_robot_takes_the_shortest_way_that_it_fits(ros, runs, radius, clearance, opening):
    # With no preferred clearance the path hugs the corners, 5 cm from a collision.
    simulation = Simulation(ros, radius, map=str(DEMO_MAP))
    ros.set_parameters("cdt_planner", clearance=clearance, preferred_clearance=0.0)
    simulation.send_goal(GOAL)
    simulation.drive_to_the_end()

    assert_arrived(simulation, opening)
    caption = f"Radius {radius} m, clearance {clearance} m: {summary(simulation)}"
    runs[caption] = (simulation.track, radius, None)


@pytest.mark.parametrize("lidar", [True, False], ids=["seen by its laser", "reported"])
def test_the_robot_turns_away_from_a_pallet_that_appears_on_its_route(ros, runs, lidar):
    simulation = Simulation(ros, lidar=lidar)  # The shipped parameters, as a user gets them.
    simulation.send_goal(GOAL)
    # Far enough to stop even if the next plan never comes.
    simulation.drive_until(lambda: simulation.pose[0] > 4.4)
    assert math.dist(simulation.pose[:2], PALLET[0]) < 1.8, "the robot is not making for the gap"

    simulation.gazebo.drop_box(*PALLET)
    if not lidar:
        simulation.report_obstacle(*PALLET)
    simulation.drive_to_the_end()

    assert_arrived(simulation, TOP)
    if lidar:
        caption = f"Radius 0.15 m, a box that only the laser sees: {summary(simulation)}"
        runs[caption] = (simulation.track, 0.15, PALLET)


def test_the_robot_drives_in_a_world_that_has_no_map_and_is_still_there_after_a_reset(ros):
    simulation = Simulation(
        ros, lidar=True, world=str(Path(__file__).with_name("yard") / "yard.world")
    )
    start = simulation.pose
    assert max(map(abs, start[:2])) > 1.0, "it stands in the shed or its wall"
    assert max(map(abs, start[:2])) < 3.0, "it stands outside the yard"

    goal = (-start[0], -start[1], 0.0)
    simulation.send_goal(goal)
    simulation.drive_to_the_end()
    assert not simulation.collisions
    assert math.dist(simulation.pose[:2], goal[:2]) < 0.05

    simulation.reset()
    assert math.dist(simulation.pose[:2], start[:2]) < 0.01
    simulation.send_goal(goal)
    simulation.drive_until(lambda: math.dist(simulation.pose[:2], start[:2]) > 0.5)
    assert not simulation.collisions


def test_the_simulator_reports_a_robot_that_is_wider_than_its_clearance(ros):
    simulation = Simulation(ros, 0.4)
    ros.set_parameters("cdt_planner", clearance=0.2, preferred_clearance=0.0)
    simulation.send_goal(GOAL)
    simulation.drive_to_the_end()

    assert any("wall" in name for pair in simulation.collisions for name in pair)


def test_the_robot_moves_as_commanded(ros):
    simulation = Simulation(ros)
    assert simulation.pose == pytest.approx((1.5, 2.0, 0.0), abs=0.01)
    for speed, turn_rate in [(0.5, 0.0), (0.0, 1.5), (0.3, -1.0)]:
        command = Twist(linear=Vector3(x=speed), angular=Vector3(z=turn_rate))
        simulation.drive(command, 0.7)
        before, began = simulation.pose, simulation.pose_time
        simulation.drive(command, 0.2)
        after, seconds = simulation.pose, simulation.pose_time - began

        assert math.dist(before[:2], after[:2]) / seconds == pytest.approx(speed, abs=0.02)
        assert (after[2] - before[2]) / seconds == pytest.approx(turn_rate, abs=0.05)
    assert not simulation.collisions


@pytest.fixture
def under_way(ros):
    simulation = Simulation(ros)
    simulation.send_goal(GOAL)
    simulation.drive_until(lambda: simulation.pose[0] > 2.0)
    return simulation


def assert_stands_still(simulation):
    """Allows 3 s to stop, in which the robot cannot get anywhere near its goal."""
    moved = [simulation.step() for _ in range(round(4 / simulation.gazebo.period))]
    assert not any(moved[round(3 / simulation.gazebo.period) :])
    assert not simulation.collisions


def test_the_follower_waits_while_there_is_no_path_and_then_goes_on(ros, under_way):
    ros.set_parameters("cdt_planner", clearance=3.0)
    assert_stands_still(under_way)

    ros.set_parameters("cdt_planner", clearance=0.2)
    under_way.drive_until(lambda: under_way.pose[0] > 4.0)
    assert not under_way.collisions


def test_the_follower_stops_the_robot_when_the_planner_is_gone(ros, under_way):
    assert ros.running["cdt_planner"].stop() == 0
    assert_stands_still(under_way)


def test_the_follower_stops_the_robot_when_odometry_ends(ros, under_way):
    later = Clock(clock=header(at=under_way.gazebo.time + 3).stamp)
    ros.until(
        lambda: Twist() in under_way.commands,
        "a stop",
        repeat=lambda: under_way.bridge.publishers["/clock"].publish(later),
    )


def test_the_follower_stops_the_robot_when_it_is_interrupted(ros, under_way):
    assert ros.running["path_follower"].stop() == 0
    ros.wait(lambda: Twist() in under_way.commands, "a stop")
