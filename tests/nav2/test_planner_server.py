"""The plugin inside a real planner_server, without the rest of Nav2."""

import math

import numpy as np
import pytest

from .installed import skip_without_nav2

skip_without_nav2()

from action_msgs.msg import GoalStatus
from geometry_msgs.msg import Point32, Polygon
from nav2_msgs.action import ComputePathToPose
from nav_msgs.msg import OccupancyGrid
from rcl_interfaces.srv import DescribeParameters, SetParameters
from visualization_msgs.msg import Marker, MarkerArray

from node.messages import grid, pose, positions, transform
from node.planner import parameters

from .stack import INSCRIBED, LATEST, LETHAL, PLUGIN, PlannerServer, stock_parameters
from .world import World

Code = ComputePathToPose.Result
WEST, EAST = (1.5, 1.4, 0), (6.5, 1.4, 0)
CART = [(0.5, 0.2), (-0.5, 0.2), (-0.5, -0.2), (0.5, -0.2)]
QUICK = {"update_frequency": 10.0}


def doors():
    """A wall across the room, with a door of 0.8 m between WEST and EAST and one of 1.4 m."""
    return World.room(8, 6, (3.9, 0, 4.1, 1), (3.9, 1.8, 4.1, 4), (3.9, 5.4, 4.1, 6))


def clutter():
    random = np.random.default_rng(2)
    corners = random.uniform((0, 0), (12, 9), (45, 2))
    return World.room(12, 9, *((*low, *(low + random.uniform(0.05, 0.8, 2))) for low in corners))


class Server(PlannerServer):
    def open(self, world, costmap=None, **planner_server):
        self.send_map(world)
        changes = {"global_costmap": QUICK | (costmap or {}), "planner_server": planner_server}
        self.start(stock_parameters(**changes), at=WEST)
        self.wait(lambda: INSCRIBED in self.costs()[0], "the costmap")

    def set(self, **values):
        named = {f"GridBased.{name}": value for name, value in values.items()}
        self.set_parameters("planner_server", **named)

    def refusal(self, name, value):
        change = parameters({f"GridBased.{name}": value})
        [result] = self.call(
            SetParameters, "planner_server/set_parameters", parameters=change
        ).results
        assert not result.successful
        return result.reason

    def door(self, planner="GridBased"):
        result = self.plan(WEST, EAST, planner)
        assert result.error_code == 0
        return "wide" if positions(result.path)[:, 1].max() > 4 else "narrow"


@pytest.fixture
def server():
    with Server() as server:
        yield server
        assert server.server.popen.poll() in (None, 0)


@pytest.mark.parametrize(
    "costmap", [{}, {"footprint": str(CART).replace("(", "[").replace(")", "]")}]
)
def test_nav2_accepts_every_fresh_path(server, costmap):
    world, random, planned = clutter(), np.random.default_rng(3), 0
    server.open(world, costmap)
    for start, goal in random.uniform((0, 0, -3), (12, 9, 3), (60, 2, 3)):
        if world.distance(start[:2]) < (0.6 if costmap else 0.24):
            continue
        server.place(*start)
        result = server.plan(start, goal)
        if result.error_code:
            assert result.error_code in (Code.NO_VALID_PATH, Code.TIMEOUT)
            continue
        planned += 1
        points = positions(result.path)
        assert server.is_valid(result.path)
        assert not {INSCRIBED, LETHAL} & set(server.costs_at(points))
        assert np.hypot(*np.diff(points, axis=0).T).max(initial=0) < 0.0501
        assert {stop.header.frame_id for stop in result.path.poses} == {"map"}
    assert planned >= 10


def test_each_cause_has_nav2s_code_and_our_words(server):
    server.open(doors())
    in_the_wall = (4, 3, 0)

    def code(start, goal):
        return server.plan(start, goal).error_code

    assert code((-5, 1, 0), EAST) == Code.START_OUTSIDE_MAP
    assert code(WEST, (20, 1, 0)) == Code.GOAL_OUTSIDE_MAP
    assert code(WEST, in_the_wall) == 0
    server.set(tolerance=0.05, escape_distance=0.01, escape_depth=0)
    assert code(WEST, in_the_wall) == code(in_the_wall, EAST) == Code.NO_VALID_PATH
    server.set(tolerance=0, escape_distance=0)
    assert code(WEST, in_the_wall) == Code.GOAL_OCCUPIED
    assert code(in_the_wall, EAST) == Code.START_OCCUPIED
    server.set(clearance=0.9)
    assert code(WEST, EAST) == Code.NO_VALID_PATH
    server.wait(lambda: "clearance" in server.server.log().splitlines()[-2], "our message")
    server.set(clearance=-1, max_planning_time=1e-6)
    assert code(WEST, EAST) == Code.TIMEOUT


def test_a_long_search_can_be_cancelled(server):
    # The cart's inner disc gets round the bend, so that the search must try every pose.
    bend = (40, 0, 42, 20), (40, 20.6, 41.3, 40), (41.9, 20, 42, 40), (41.3, 39.8, 42, 40)
    server.open(World.room(42, 40, *bend))
    server.set(footprint="[[0.9, 0.2], [-0.9, 0.2], [-0.9, -0.2], [0.9, -0.2]]", tolerance=0)
    server.set(max_planning_time=600)
    server.plan(WEST, EAST)
    ends = {"start": pose(*WEST, frame="map"), "goal": pose(41.6, 30, math.pi / 2, frame="map")}
    handle = server.send_goal(ComputePathToPose, "compute_path_to_pose", use_start=True, **ends)
    handle.cancel_goal_async()
    assert server.result(handle.get_result_async()).status == GoalStatus.STATUS_CANCELED
    assert server.plan(WEST, EAST).error_code == 0


def test_parameters_are_live_described_and_checked(server):
    server.open(doors())
    assert "GridBased.use_astar is not an option" in server.server.log()
    assert server.door() == "narrow"
    server.set(margin=0.25)
    assert server.door() == "wide"
    assert "shortest or fast" in server.refusal("search", "best")
    assert "minimum_turning_radius" in server.refusal("motion_model", "dubins")
    assert "crosses" in server.refusal("footprint", "[[0, 0], [1, 1], [1, 0], [0, 1]]")
    assert server.refusal("margin", -1.0) and server.refusal("mask_topic", "not a topic")
    assert server.door() == "wide"
    server.set(margin=0)
    assert server.door() == "narrow"

    names = ["GridBased.preferred_clearance"]
    reply = server.call(DescribeParameters, "planner_server/describe_parameters", names=names)
    assert reply.descriptors[0].description and reply.descriptors[0].floating_point_range


def test_instances_are_robot_sizes_and_survive_cleanup(server):
    loaded = {"plugin": PLUGIN, "clearance": 0.5}
    server.open(doors(), planner_plugins=["GridBased", "Loaded"], Loaded=loaded)
    assert (server.door(), server.door("Loaded")) == ("narrow", "wide")
    server.set(margin=0.25)
    server.step("planner_server", "deactivate", "cleanup", "configure", "activate")
    server.wait(lambda: INSCRIBED in server.costs()[0], "the costmap")
    server.spin_for(1)
    assert server.door() == "wide"
    server.set(margin=0.02)
    assert (server.door(), server.door("Loaded")) == ("narrow", "wide")
    assert server.server.stop() == 0


def test_it_follows_the_laser_a_new_map_and_a_new_footprint(server):
    world = doors()
    server.open(world)
    server.place(3, 1.4)

    def see(cost_is_lethal):
        def is_seen():
            return (LETHAL in server.costs_at([(3.92, 1.4), (3.88, 1.4)])) == cost_is_lethal

        server.until(is_seen, "the scan", repeat=lambda: server.look(world))

    world.put(3.9, 1, 4.1, 1.8)
    see(True)
    assert server.door() == "wide"
    world.take(3.9, 1, 4.1, 1.8)
    server.until(lambda: server.door() == "narrow", "the door", repeat=lambda: server.look(world))

    square = [Point32(x=0.45 * x, y=0.45 * y) for x, y in [(1, 1), (-1, 1), (-1, -1), (1, -1)]]
    server.publisher(Polygon, "global_costmap/footprint").publish(Polygon(points=square))
    server.wait(lambda: server.door() == "wide", "the footprint")

    assert server.plan(WEST, (11, 8, 0)).error_code == Code.GOAL_OUTSIDE_MAP
    server.send_map(World.room(12, 9))
    server.wait(lambda: server.plan(WEST, (11, 8, 0)).error_code == 0, "the larger map")


def test_it_follows_a_rolling_costmap(server):
    world = clutter()
    server.open(world, {"rolling_window": True, "width": 6, "height": 6})
    planned = 0
    for x in np.arange(2.0, 10.0, 0.5):
        if world.distance((x, 4.5)) < 0.3:
            continue
        server.place(x, 4.5)
        server.wait(lambda x=x: abs(server.costs()[2][0] - (x - 3)) < 0.11, "the window")
        assert server.plan((x, 4.5, 0), (x + 4, 4.5, 0)).error_code == Code.GOAL_OUTSIDE_MAP
        result = server.plan((x, 4.5, 0), (x + 1.5, 6.5, 0))
        if result.error_code == 0:
            planned += 1
            assert world.distance(positions(result.path)) > 0.2
    assert planned >= 5


def test_markers_are_published_for_a_listener(server):
    server.open(doors())
    arrays = server.record(MarkerArray, "planner_server/GridBased/markers", LATEST)

    def layers():
        return {m.ns for array in arrays for m in array.markers if m.action == Marker.ADD}

    server.wait(lambda: {"obstacles", "mesh"} <= layers(), "the roadmap")
    server.door()
    server.wait(lambda: "path" in layers(), "the path")


def test_a_zones_file_is_followed_and_a_bad_one_changes_nothing(server, tmp_path):
    zones, door = tmp_path / "zones.yaml", "polygon: [[3, 0], [5, 0], [5, 3], [3, 3]]"
    zones.write_text(f"zones: [{{{door}, direction: 3.14159}}]")
    server.open(doors(), GridBased={"zones_file": str(zones)})
    assert server.door() == "wide"
    zones.write_text("zones: [{weight: 2}]")
    assert server.door() == "wide"
    server.wait(lambda: "The last good zones stay" in server.server.log(), "the warning")
    zones.write_text(f"zones: [{{{door}, weight: 1.5}}]")
    assert server.door() == "narrow"
    zones.write_text(f"zones: [{{{door}, weight: 20}}]")
    assert server.door() == "wide"
    assert "missing.yaml" in server.refusal("zones_file", str(tmp_path / "missing.yaml"))
    server.set(zones_file="")
    assert server.door() == "narrow"


def test_mapped_space_wins_and_a_goal_in_the_unknown_is_reached(server):
    world = World.room(8, 6)
    world.mapped[world.window(2.5, 0.1, 5.5, 2.0)] = -1
    server.open(world)

    def unknown_poses(goal):
        result = server.plan(WEST, goal)
        assert result.error_code == 0
        return server.costs_at(positions(result.path)).count(255)

    assert unknown_poses(EAST) < 10 < unknown_poses((4, 0.8, 0))
    server.set(unknown_weight=1)
    assert unknown_poses(EAST) > 50
    server.set(allow_unknown=False)
    assert server.plan(WEST, (4, 0.8, 0)).error_code == Code.NO_VALID_PATH


def test_a_graded_mask_is_placed_by_tf_and_weighs(server):
    server.open(doors(), GridBased={"mask_topic": "mask", "mask_weight": 40.0})
    assert server.plan(WEST, EAST).error_code == Code.UNKNOWN
    # Grey over the narrow door, in a frame that is a quarter turned.
    mask = grid(np.full((20, 30), 50), 0.1, frame="site")
    server.publisher(OccupancyGrid, "mask", LATEST).publish(mask)
    server.wait(lambda: server.plan(WEST, EAST).error_code == Code.TF_ERROR, "the mask")
    server.static_tf.publish(transform("map", "site", 5, 0, math.pi / 2))
    server.wait(lambda: server.plan(WEST, EAST).error_code == 0, "the mask's frame")
    assert server.door() == "wide"
    server.set(mask_weight=1)
    assert server.door() == "narrow"
    server.set(mask_weight=40, mask_topic="")
    assert server.door() == "narrow"
