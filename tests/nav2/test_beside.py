"""The node beside real Nav2, as nav2.launch.xml starts it."""

from .installed import skip_without_nav2

skip_without_nav2()

from .robot import Robot
from .stack import LETHAL, PlannerServer, stock_parameters
from .test_system import CONTROLLERS, NEAR_DOOR, two_doors

LAUNCH_FILE = "cdt_planner", "nav2.launch.xml"


def test_it_navigates_and_its_paths_appear_on_plan():
    with Robot(two_doors()) as robot:
        robot.environment = robot.plain_environment
        robot.bring_up(
            LAUNCH_FILE,
            "nav2_params_file",
            plugin=None,
            controller_server=CONTROLLERS["pure_pursuit"],
        )
        robot.begin(two_doors(), 1.5, 2.8, 0)
        robot.drive((6.5, 1.0, 1.57))
        assert robot.plans
        trip = robot.drive((5.6, 3.6, 2.4), (2.5, 4.1, 3.14))
        assert trip.passes(5.6, 3.6) < 0.7


def test_nav2s_file_as_params_file_stops_the_launch_with_the_cure():
    with PlannerServer() as server:
        server.environment = server.plain_environment
        file = server.write(stock_parameters())
        launch = server.run("ros2", "launch", *LAUNCH_FILE, f"params_file:={file}")
        server.wait(launch.popen.poll, "the launch to fail")
        assert f"nav2_params_file:={file}" in launch.log()


def test_a_late_planner_knows_of_a_door_that_has_shut():
    world, trip = two_doors(), ((2.5, 1.6, 0), (6, 1.6, 0))
    patches_only = {"always_send_full_costmap": False, "update_frequency": 5.0}
    with PlannerServer() as server:
        server.environment = server.plain_environment
        server.send_map(world)

        def launch():
            return server.run("ros2", "launch", *LAUNCH_FILE, "nav2:=false")

        def first_path():
            def planned():
                return server.plan(*trip, server="cdt_planner/compute_path_to_pose").path.poses

            server.actions.clear()
            return [stop.pose.position.y for stop in server.wait(planned, "a path")]

        planner = launch()
        server.start(stock_parameters(plugin=None, global_costmap=patches_only), at=trip[0])
        assert max(first_path()) < 2.2
        planner.stop()

        world.put(*NEAR_DOOR)
        door = [(3.92, 1.6), (3.88, 1.6)]
        server.until(
            lambda: LETHAL in server.costs_at(door), "the scan", lambda: server.look(world)
        )
        server.spin_for(2)
        launch()
        assert max(first_path()) > 3.5
