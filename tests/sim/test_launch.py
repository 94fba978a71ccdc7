"""Every launch file, against the installed package and the running node."""

import re
import sys
from pathlib import Path

import pytest
import yaml
from cdt_planner.srv import PlanPath
from geometry_msgs.msg import PoseStamped, PoseWithCovarianceStamped
from nav_msgs.msg import Path as PathMessage
from tf2_msgs.msg import TFMessage
from visualization_msgs.msg import Marker, MarkerArray

from harness import LATCHED
from node.messages import header, pose, transform

from .launch_files import PACKAGE, Launch, declared_arguments, share

SWITCHES = {
    "planner.launch.xml": ["rviz"],
    "demo.launch.xml": ["rviz"],
    "gazebo.launch.xml": ["rviz", "gazebo"],
}
each_file = pytest.mark.parametrize("name", SWITCHES)


def switched(name, value):
    return dict.fromkeys(SWITCHES[name], value)


def flatten(parameters, prefix=""):
    flat = {}
    for key, value in parameters.items():
        flat |= (
            flatten(value, f"{prefix}{key}.") if isinstance(value, dict) else {prefix + key: value}
        )
    return flat


def rviz_config():
    return yaml.safe_load((share() / "config/cdt_planner.rviz").read_text())[
        "Visualization Manager"
    ]


def rviz_item(kind):
    """The display or tool of this class, apart from the second set of markers for coverage."""
    config = rviz_config()
    [item] = (
        i
        for i in config["Displays"] + config["Tools"]
        if i["Class"] == f"rviz_default_plugins/{kind}" and i.get("Name") != "Coverage"
    )
    return item


def test_the_installed_launch_files_are_the_ones_tested_here():
    source = Path(__file__).parents[2] / "launch"
    assert {file.name for file in source.iterdir()} == set(SWITCHES)
    for name in SWITCHES:
        assert (share() / "launch" / name).read_text() == (source / name).read_text()


@each_file
def test_the_common_arguments_are_declared_and_all_are_described(name):
    arguments = declared_arguments(name)
    assert {"namespace", "params_file", "use_sim_time", "map", *SWITCHES[name]} <= set(arguments)
    assert all(arguments.values())


@each_file
def test_with_the_switches_off_no_other_package_is_needed(name):
    launch = Launch(name, **switched(name, "false"))
    assert {process.package for process in launch.processes} == {PACKAGE}


@each_file
def test_with_the_switches_on_all_is_in_the_namespace(name):
    launch = Launch(name, namespace="robot1", use_sim_time="true", **switched(name, "true"))
    assert {process.namespace for process in launch.processes} == {"/robot1"}
    assert launch.only("rviz2").overrides() == {"use_sim_time": True}


@each_file
def test_every_file_that_it_names_is_installed(name):
    text = (share() / "launch" / name).read_text()
    files = re.findall(rf"\$\(find-pkg-share {PACKAGE}\)/([\w./]+)", text)
    assert files
    assert [file for file in files if not (share() / file).is_file()] == []


@each_file
def test_the_running_nodes_have_its_parameters(ros, name):
    launch = ros.launch(name, namespace="robot1", use_sim_time="true", **switched(name, "false"))
    for process in launch.processes:
        expected = {}
        for entry in process.parameters:
            if not isinstance(entry, dict):
                entry = flatten(yaml.safe_load(Path(entry).read_text())["/**"]["ros__parameters"])
            expected |= entry
        assert expected["use_sim_time"] is True
        assert ros.get_parameters(f"/robot1/{process.name}", list(expected)) == expected


@pytest.mark.parametrize("map_is_an_argument", [False, True])
def test_a_users_parameter_file_is_loaded_and_the_map_argument_wins(
    ros, tmp_path, map_is_an_argument
):
    own_map, own_parameters = tmp_path / "my room.yaml", tmp_path / "my robot.yaml"
    own_map.write_text("boundary: [[0, 0], [3, 0], [3, 3], [0, 3]]")
    own_parameters.write_text(
        yaml.dump({"/**": {"ros__parameters": {"clearance": 0.31, "map_file": str(own_map)}}})
    )
    arguments = {"map": str(share() / "maps/demo.yaml")} if map_is_an_argument else {}
    ros.launch("planner.launch.xml", params_file=str(own_parameters), **arguments)

    def reply_from_a_map():
        reply = ros.call(PlanPath, "cdt_planner/plan_path", start=pose(1.5, 2), goal=pose(10.5, 2))
        return reply.status != reply.NO_MAP and reply

    reply = ros.wait(reply_from_a_map, "the map")
    assert reply.status == (reply.OK if map_is_an_argument else reply.GOAL_OUTSIDE_MAP)
    assert ros.get_parameters("cdt_planner", ["clearance"]) == {"clearance": 0.31}


def test_clicks_in_rviz_give_a_path_and_markers_that_follow_the_clearance(ros):
    def topic(kind):
        return "/robot1/" + rviz_item(kind)["Topic"]["Value"]

    def layers():
        drawn = markers[-1].markers if markers else []
        return {m.ns: len(m.points) for m in drawn if m.action == Marker.ADD}

    def top_of_path():
        return max((p.pose.position.y for path in paths[-1:] for p in path.poses), default=0)

    def click():
        start = PoseWithCovarianceStamped(header=header())
        start.pose.pose = pose(1.5, 2.0).pose
        initial_poses.publish(start)
        goals.publish(pose(10.5, 2.0, frame=fixed_frame))

    launch = ros.launch("demo.launch.xml", namespace="robot1")
    _, fixed_frame, _, child = launch.only("static_transform_publisher").arguments
    assert fixed_frame == rviz_config()["Global Options"]["Fixed Frame"]
    ros.publisher(TFMessage, "/tf_static", LATCHED).publish(transform(fixed_frame, child, 0, 0))
    markers = ros.record(MarkerArray, topic("MarkerArray"), LATCHED)
    paths = ros.record(PathMessage, topic("Path"), LATCHED)
    initial_poses = ros.publisher(PoseWithCovarianceStamped, topic("SetInitialPose"))
    goals = ros.publisher(PoseStamped, topic("SetGoal"))

    ros.until(
        lambda: 2 < top_of_path() < 5.6 and "corridor" in layers(), "the short cut", repeat=click
    )
    assert paths[-1].header.frame_id == fixed_frame
    closed = layers().get("closed_gaps", 0)

    ros.set_parameters("/robot1/cdt_planner", clearance=0.45)
    ros.wait(lambda: top_of_path() > 5.6, "the way round")
    ros.wait(lambda: layers().get("closed_gaps", 0) > closed, "more closed gaps")

    ros.set_parameters("/robot1/cdt_planner", clearance=1.0, tolerance=0.0)
    ros.wait(lambda: not paths[-1].poses and "bottleneck" in layers(), "the bottleneck")
    seen = {m.ns for array in markers for m in array.markers if m.action == Marker.ADD}
    assert seen == set(rviz_item("MarkerArray")["Namespaces"])


@pytest.mark.parametrize("name", ["planner.launch.xml", "gazebo.launch.xml"])
def test_rviz_opens_on_the_map_wherever_it_lies(ros, tmp_path, name):
    field = tmp_path / "field.yaml"
    field.write_text("boundary: [[50000, -300], [50200, -300], [50200, -200], [50000, -200]]")
    switches = switched(name, "false") | {"rviz": "true"}
    rviz = ros.launch(name, namespace="robot1", map=str(field), **switches).only("rviz2")
    show_config = "import sys; print(open(sys.argv[2]).read())"
    stand_in = [sys.executable, "-c", show_config, *rviz.arguments]
    ros.wait(lambda: "Roadmap from" in ros.running["cdt_planner"].log(), "the map")
    process = ros.run(*rviz.prefix, *stand_in, "--ros-args", "-r", "__ns:=/robot1")
    ros.wait(lambda: process.popen.poll() is not None, "RViz to be started")

    config = yaml.safe_load(process.log())
    view = config["Visualization Manager"]["Views"]["Current"]
    assert (view["X"], view["Y"]) == (50100, -250)
    beside_the_panels = config["Window Geometry"]["Width"] - 476  # As measured in RViz.
    assert 0.8 < 200 * view["Scale"] / beside_the_panels < 1
    assert "rviz_common/Views" in [panel["Class"] for panel in config["Panels"]]
