"""nav2.launch.xml and the behaviour trees, with this test in the place of Nav2."""

from xml.etree import ElementTree

import numpy as np
import pytest
from map_msgs.msg import OccupancyGridUpdate
from nav_msgs.msg import OccupancyGrid, Path
from rclpy.action import ActionClient
from tf2_msgs.msg import TFMessage

from harness import LATCHED
from node.messages import grid, patch, pose, positions, transform

from .launch_files import Launch
from .scene import demo_grid

actions = pytest.importorskip("nav2_msgs.action")
services = pytest.importorskip("nav2_msgs.srv")

BRINGUP = "<nav2_bringup>/launch/bringup_launch.py"
LETHAL, INSCRIBED = 100, 99


def test_nav2_gets_its_own_parameter_file_and_the_shared_arguments():
    def given(**arguments):
        return Launch("nav2.launch.xml", **arguments).foreign_includes[BRINGUP].variables.items()

    stock = {"use_namespace": "false", "params_file": "<nav2_bringup>/params/nav2_params.yaml"}
    assert given() >= stock.items()
    shared = {"namespace": "robot1", "map": "/maps/a.yaml", "use_sim_time": "true"}
    expected = shared | {"use_namespace": "true", "params_file": "/nav2.yaml"}
    assert given(nav2_params_file="/nav2.yaml", **shared) >= expected.items()


@pytest.mark.parametrize(
    ("text", "is_refused"),
    [
        ("planner_server: {ros__parameters: {planner_plugins: [GridBased]}}", True),
        ("robot1: {global_costmap: {global_costmap: {ros__parameters: {width: 3}}}}", True),
        ("{/robot1/amcl: {ros__parameters: {a: 1}}, /**: {ros__parameters: {b: 2}}}", True),
        ("{amcl: {ros__parameters: {a: 1}}, cdt_planner: {ros__parameters: {b: 2}}}", False),
        ("/**: {ros__parameters: {clearance: 0.3}}", False),
    ],
)
def test_one_of_nav2s_files_as_params_file_stops_the_launch(tmp_path, text, is_refused):
    file = tmp_path / "my robot.yaml"
    file.write_text(text)
    if is_refused:
        with pytest.raises(RuntimeError, match=f"nav2_params_file:={file}"):
            Launch("nav2.launch.xml", params_file=str(file))
    else:
        assert Launch("nav2.launch.xml", params_file=str(file)).only("cdt_planner_node")


def inflated_costmap():
    """The demo map as Nav2 publishes it. Its inflation would close the gap if it counted."""
    blocked, cell = demo_grid()
    cost = np.zeros(blocked.shape, np.int8)
    for shift in np.ndindex(11, 11):
        cost[np.roll(blocked, np.subtract(shift, 5), axis=(0, 1))] = INSCRIBED
    cost[blocked] = LETHAL
    return grid(cost, cell)


@pytest.mark.parametrize(
    ("tree_parameter", "action", "goal"),
    [
        ("default_nav_to_pose_bt_xml", "ComputePathToPose", {"goal": pose(10.5, 2)}),
        (
            "default_nav_through_poses_bt_xml",
            "ComputePathThroughPoses",
            {"goals": [pose(2.5, 3), pose(10.5, 2)]},
        ),
    ],
)
def test_the_tree_reaches_the_planner_which_follows_the_costmap(ros, tree_parameter, action, goal):
    nav2 = ros.launch("nav2.launch.xml", namespace="robot1").foreign_includes[BRINGUP]
    tree = ElementTree.parse(nav2.parameters[tree_parameter])
    selector, [planning] = tree.find(".//PlannerSelector"), tree.findall(f".//{action}")
    assert planning.get("planner_id") == selector.get("selected_planner")
    assert planning.get("path") == tree.find(".//FollowPath").get("path") == "{path}"
    [validity_service] = {f"/robot1/{target}" for _, target in nav2.remappings}

    kind = getattr(actions, action)
    client = ActionClient(ros.node, kind, f"/robot1/{planning.get('server_name')}")
    ros.callback(client.destroy)
    request = kind.Goal(planner_id=selector.get("default_planner"), **goal)

    def plan():
        handle = ros.first_reply(lambda: client.send_goal_async(request), action)
        assert handle.accepted
        result = ros.first_reply(handle.get_result_async, action).result
        return result.error_code == 0 and result.path

    def is_valid(path):
        return ros.call(services.IsPathValid, validity_service, path=path).is_valid

    ros.wait(client.server_is_ready, planning.get("server_name"))
    ros.publisher(TFMessage, "/robot1/tf_static", LATCHED).publish(
        transform("map", "base_link", 1.5, 2)
    )
    ros.publisher(OccupancyGrid, "/robot1/global_costmap/costmap", LATCHED).publish(
        inflated_costmap()
    )
    shown = ros.record(Path, "/robot1/plan")
    through_the_gap = ros.wait(plan, "a path")
    ros.until(lambda: shown and shown[-1].poses, "the path on plan", repeat=plan)
    assert positions(through_the_gap)[:, 1].max() < 5.6
    assert is_valid(through_the_gap)

    shut_gap = patch(118, 48, np.full((14, 4), LETHAL))
    ros.publisher(OccupancyGridUpdate, "/robot1/global_costmap/costmap_updates", LATCHED).publish(
        shut_gap
    )
    ros.wait(lambda: not is_valid(through_the_gap), "the patch")
    assert positions(ros.wait(plan, "a new path"))[:, 1].max() > 5.6
