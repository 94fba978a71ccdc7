"""Robots that are not discs, driven by Nav2's controllers with the settings of docs/nav2.md."""

import math

import pytest

from .installed import skip_without_nav2

skip_without_nav2("nav2_bt_navigator")

from .bringup import Bringup
from .stack import PURE_PURSUIT
from .world import World

CART = [[0.5, 0.25], [-0.5, 0.25], [-0.5, -0.25], [0.5, -0.25]]
CAR = [[0.65, 0.22], [-0.15, 0.22], [-0.15, -0.22], [0.65, -0.22]]
RADIUS = 0.6

CART_CONTROLLERS = {
    "pure_pursuit": {"plugin": PURE_PURSUIT, "lookahead_dist": 0.4, "desired_linear_vel": 0.3},
    "mppi": {"CostCritic": {"consider_footprint": True}},
}
CAR_CONTROLLERS = {
    "pure_pursuit": {
        "plugin": PURE_PURSUIT,
        "allow_reversing": True,
        "use_rotate_to_heading": False,
        "lookahead_dist": 0.4,
        "desired_linear_vel": 0.3,
    },
    "mppi": {
        "motion_model": "Ackermann",
        "AckermannConstraints": {"min_turning_r": RADIUS},
        "enforce_path_inversion": True,
        "CostCritic": {"consider_footprint": True},
        "PathAlignCritic": {"use_path_orientations": True},
        "PathAngleCritic": {"mode": 2},
        "PreferForwardCritic": {"enabled": False},
    },
}


def bring_up(robot, outline, controller, **planner):
    costmap = {"footprint": str(outline)}
    robot.bring_up(
        global_costmap=costmap,
        local_costmap=costmap,
        controller_server={"FollowPath": controller},
        planner_server={"GridBased": planner},
    )


@pytest.mark.parametrize("controller", CART_CONTROLLERS)
def test_a_cart_passes_a_door_that_its_outer_disc_cannot(controller):
    # The door is 0.9 m wide, and the disc 1.12 m.
    world = World.room(8, 5, (3.9, 0, 4.1, 2.0), (3.9, 2.9, 4.1, 5))
    with Bringup(world, outline=CART) as robot:
        bring_up(robot, CART, CART_CONTROLLERS[controller])
        robot.begin(world, 1.2, 1.2, 0)
        robot.drive((6.5, 3.8, 0.5))


@pytest.mark.parametrize("controller", CAR_CONTROLLERS)
def test_a_car_reverses_into_a_bay(controller):
    # The bay is 1.1 m wide, and the car ends facing out of it.
    world = World.room(8, 5, (0, 0, 3.45, 1.6), (4.55, 0, 8, 1.6))
    steering = {
        "motion_model": "reeds_shepp",
        "minimum_turning_radius": 0.9,
        "allow_reversing": True,
    }
    with Bringup(world, outline=CAR, turning_radius=RADIUS) as robot:
        bring_up(robot, CAR, CAR_CONTROLLERS[controller], **steering)
        robot.begin(world, 1.2, 2.8, 0)
        trip = robot.drive((4.0, 0.7, math.pi / 2))
        assert trip.reversed > 1
        assert abs(math.remainder(robot.pose[2] - math.pi / 2, math.tau)) < 0.3
