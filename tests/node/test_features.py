"""The node's side of vehicles, zones and the formats of map files."""

import math

import pytest
from rcl_interfaces.srv import SetParametersAtomically

from .messages import floor, grid, pose, positions, room, transform, wall, yaw_of
from .planner import EAST, WEST, Status, parameters

CART = "[[0.5, 0.25], [-0.5, 0.25], [-0.5, -0.25], [0.5, -0.25]]"
# A door of 0.7 m, which the disc round the cart does not pass.
DOOR = room(wall((5, 0), (5, 2.65)), wall((5, 3.35), (5, 6)))
BAND = "polygon: [[4, -1], [5, -1], [5, 7], [4, 7]]"


def test_a_profile_holds_a_vehicle_whose_yaws_come_from_the_robot_and_the_goal(start):
    planner = start(clearance=0.56).use_map(DOOR)
    planner.set(**{"profiles.cart.footprint": CART, "profiles.cart.clearance": 0.02})
    planner.publish("/tf_static", transform("map", "base_link", *WEST, yaw=1.0))
    assert planner.plan().status == Status.NO_PATH
    goal = pose(*EAST, yaw=-2.0)
    poses = planner.plan_until(Status.OK, goal=goal, from_robot=True, profile="cart").path.poses
    assert [yaw_of(poses[0]), yaw_of(poses[-1])] == pytest.approx([1.0, -2.0])
    in_door = min(poses, key=lambda at: abs(at.pose.position.x - 5))
    assert abs(math.sin(yaw_of(in_door))) < 0.4


def test_a_bad_vehicle_is_refused_and_changes_nothing(empty_room):
    planner = empty_room
    assert "cross" in planner.try_set("footprint", "[[0, 0], [1, 1], [1, 0], [0, 1]]").reason
    assert "minimum_turning_radius" in planner.try_set("motion_model", "dubins").reason
    assert (planner.get("footprint"), planner.get("motion_model")) == ("", "differential")
    both = parameters({"motion_model": "REEDS_SHEPP", "minimum_turning_radius": 1.0})
    reply = planner.call(SetParametersAtomically, "set_parameters_atomically", parameters=both)
    assert reply.result.successful
    backwards = planner.plan((5, 3), (4, 3)).path
    assert [yaw_of(at) for at in backwards.poses] == pytest.approx([0] * len(backwards.poses))


def test_is_path_valid_sweeps_the_footprint_from_the_robot_on(start):
    service = pytest.importorskip("nav2_msgs.srv").IsPathValid
    planner = start(clearance=0.02).use_map(DOOR)
    planner.set(footprint=CART)
    path = planner.plan().path

    def is_valid():
        return planner.call(service, "is_path_valid", path=path).is_valid

    assert is_valid()
    planner.set(footprint=CART.replace("0.25", "0.4"))
    assert not is_valid()
    planner.publish("/tf_static", transform("map", "base_link", 7, 3))
    planner.ros.wait(is_valid, "the door to be behind the robot")


def test_zones_reload_when_their_file_changes_and_the_last_good_ones_stay(ros, start, tmp_path):
    zones = tmp_path / "zones.yaml"
    zones.write_text(f"zones: [{{{BAND}, keepout: true}}]")
    ros.environment["HOME"] = str(tmp_path)
    planner = start(zones_file="~/zones.yaml").use_map(room())
    assert planner.plan().status == Status.NO_PATH
    zones.write_text(f"zones: [{{{BAND}, weight: 0}}]")
    planner.expect_output("Refused zones_file", "weight")
    assert planner.plan().status == Status.NO_PATH
    zones.write_text(f"zones: [{{{BAND}, direction: 0}}]")
    planner.plan_until(Status.OK)
    assert planner.plan(EAST, WEST).status in (Status.NO_PATH, Status.NOT_FOUND)


def test_grey_and_unknown_cells_are_avoided_once_they_have_a_weight(start):
    planner = start(allow_unknown=True).use_map(grid(floor(-1, slice(0, 40), slice(40, 60))))
    assert planner.plan().length == pytest.approx(8)
    planner.set(unknown_weight=10)
    assert positions(planner.plan().path)[:, 1].max() == pytest.approx(4, abs=0.15)
    planner.set(unknown_weight=1, mask_weight=20)
    planner.publish("keepout_filter_mask", grid(floor(50, slice(20, 60), slice(40, 60))))
    path = planner.plan_until(lambda reply: reply.length > 8.1).path
    assert positions(path)[:, 1].min() == pytest.approx(2, abs=0.15)


def test_map_file_takes_a_world_whose_options_change_live(ros, start, tmp_path):
    (tmp_path / "beam.sdf").write_text(
        '<sdf version="1.9"><world name="w"><model name="beam"><pose>5 3 1 0 0 0</pose>'
        '<link name="l"><collision name="c"><geometry><box><size>1 2 0.2</size></box></geometry>'
        '</collision></link></model><model name="post"><pose>5 5 0 0 0 0</pose><link name="l">'
        '<collision name="c"><geometry><box><size>1 1 4</size></box></geometry></collision>'
        "</link></model></world></sdf>"
    )
    ros.environment["HOME"] = str(tmp_path)
    planner = start(map_file="~/beam.sdf")
    assert planner.plan_until(Status.OK).length == pytest.approx(8)
    planner.set(height_range=[0.1, 1.5])
    assert planner.plan().length > 8.1
    planner.set(ignore_models=["beam"])
    assert planner.plan().length == pytest.approx(8)
    assert "height_range" in planner.try_set("height_range", "2,1").reason


def test_map_file_takes_geojson_in_degrees_with_a_datum(start, tmp_path):
    field = tmp_path / "field.geojson"
    ring = [[8, 50], [8.001, 50], [8.001, 50.001], [8, 50.001], [8, 50]]
    field.write_text(f'{{"type": "Polygon", "coordinates": [{ring}]}}')
    start(map_file=field, datum="[50.0, 8.0]").plan_until(Status.OK, (1, 1), (70, 110))


def test_a_map_without_a_free_cell_gets_a_warning(start):
    start().use_map(grid(floor() - 1)).expect_output("no free cell", "allow_unknown")
