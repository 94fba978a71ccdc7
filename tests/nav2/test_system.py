"""Stock bringup, stock trees, our one line and a simulated robot, with two controllers."""

import pytest

from .installed import skip_without_nav2

skip_without_nav2("nav2_bt_navigator")

from .bringup import Bringup
from .stack import PURE_PURSUIT
from .world import World

CONTROLLERS = {"mppi": {}, "pure_pursuit": {"FollowPath": {"plugin": PURE_PURSUIT}}}
NEAR_DOOR = (3.9, 1.0, 4.1, 2.2)


def two_doors():
    """A wall across the room, with doors at y 1 to 2.2 and 3.5 to 4.7."""
    return World.room(8, 5, (3.9, 0, 4.1, 1), (3.9, 2.2, 4.1, 3.5), (3.9, 4.7, 4.1, 5))


@pytest.fixture(scope="module", params=CONTROLLERS)
def robot(request):
    with Bringup(two_doors()) as robot:
        robot.bring_up(controller_server=CONTROLLERS[request.param])
        assert "of type cdt_planner::CdtPlanner" in robot.nav2.log()
        yield robot


def test_it_goes_to_a_pose(robot):
    robot.begin(two_doors(), 1.5, 2.8, 0)
    trip = robot.drive((6.5, 1.0, 1.57))
    assert trip.recoveries == 0
    assert trip.passes(4, 1.6) < 0.3


def test_it_goes_through_poses(robot):
    robot.begin(two_doors(), 2.5, 1.6, 0)
    trip = robot.drive((5.2, 1.6, 0.8), (5.6, 3.6, 2.4), (2.5, 4.1, 3.14))
    assert trip.recoveries == 0
    # The stock tree drops a pose once the robot is within 0.7 m of it.
    assert max(trip.passes(5.2, 1.6), trip.passes(5.6, 3.6)) < 0.7


def test_it_takes_the_other_door_when_one_shuts_on_the_way(robot):
    def shut_the_door(trip):
        if robot.pose[0] > 2.0:
            robot.world.put(*NEAR_DOOR)

    robot.begin(two_doors(), 1.0, 1.6, 0)
    trip = robot.drive((6.0, 1.6, 0), meanwhile=shut_the_door)
    assert max(pose.pose.position.y for pose in robot.plans[0].poses) < 2.2
    assert trip.passes(4, 4.1) < 0.4


def test_it_waits_for_a_goal_that_is_blocked_for_a_while(robot):
    crate = (3.4, 1.4, 4.9, 2.6)

    def clear_the_bay(trip):
        if trip.seconds > 6:
            robot.world.take(*crate)

    bay = World.room(5, 4, (3.4, 0, 5, 1.4), (3.4, 2.6, 5, 4))
    bay.put(*crate)
    robot.begin(bay, 1.5, 2.0, 0)
    trip = robot.drive((4.2, 2.0, 0), meanwhile=clear_the_bay)
    assert trip.recoveries > 0


def test_it_starts_beside_a_wall(robot):
    # 2 cm from its body, which is under the planner's clearance. The laser's noise puts the wall
    # nearer still, so the controller may need recoveries to set off.
    robot.begin(two_doors(), 1.0, 0.34, 0.2)
    trip = robot.drive((3.0, 2.8, 1.57))
    assert trip.least_gap < 0.021


def test_it_takes_a_small_detour_instead_of_a_narrow_gap(robot):
    # Straight ahead is a slot with 8 cm to spare on each side, and beside it a wide door.
    robot.begin(World.room(9, 4, (4.4, 0, 4.6, 1.2), (4.4, 1.8, 4.6, 1.9)), 1.0, 1.5, 0)
    trip = robot.drive((8.0, 1.5, 0))
    assert trip.recoveries == 0
    assert trip.passes(4.5, 1.5) > 0.6
