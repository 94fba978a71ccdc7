"""The Gazebo files, checked against each other."""

import subprocess
import sys

import numpy as np
import pytest

from .gazebo import require_gazebo
from .launch_files import Launch, share
from .scene import bridged_topics, demo_grid, position, robot_model, robot_plugin, wall_boxes


def sdformat_check(file):
    require_gazebo()
    return subprocess.run(["gz", "sdf", "--check", file], capture_output=True, text=True)


@pytest.mark.parametrize("name", ["demo_world.sdf", "robot.sdf"])
def test_sdformat_accepts_the_file_without_an_avoidable_warning(name):
    result = sdformat_check(share() / "gazebo" / name)
    assert (result.returncode, result.stdout.strip()) == (0, "Valid."), result.stderr
    # Only Gazebo's own <gz_frame_id> names a sensor's frame, and Harmonic's SDF does not list it.
    warnings = [line for line in result.stderr.splitlines() if "Warning" in line]
    assert [line for line in warnings if "XML Element[gz_frame_id]" not in line] == []


def test_sdformat_refuses_a_joint_to_a_missing_link(tmp_path):
    broken = tmp_path / "robot.sdf"
    broken.write_text(
        (share() / "gazebo/robot.sdf").read_text().replace("<child>left", "<child>no")
    )
    assert "no_wheel" in sdformat_check(broken).stderr


def test_the_walls_cover_exactly_the_blocked_cells_of_the_demo_map():
    blocked, cell = demo_grid()
    covered = np.zeros_like(blocked)
    for centre, size in wall_boxes():
        low, high = (centre - size / 2) / cell, (centre + size / 2) / cell
        assert np.allclose([low, high], np.rint([low, high])), "a wall ends inside a cell"
        (left, bottom, base), (right, top, _) = np.rint([low, high]).astype(int)
        assert base == 0
        assert 0 <= left < right <= blocked.shape[1]
        assert 0 <= bottom < top <= blocked.shape[0]
        covered[bottom:top, left:right] = True
    assert np.argwhere(covered != blocked).tolist() == []


def test_the_robot_starts_among_pillars_rather_than_on_open_ground_outside_their_walls(tmp_path):
    pillars = [(1.1 * x, 1.1 * y, 0.3, 0.3) for x in range(-2, 3) for y in range(-2, 3)]
    walls = [(-3, 0, 0.1, 6), (3, 0, 0.1, 6), (0, -3, 6, 0.1), (0, 3, 6, 0.1), (5, 5, 0.1, 0.1)]
    models = "".join(
        f'<model name="m{index}"><pose>{x} {y} 0 0 0 0</pose><link name="l"><collision name="c">'
        f"<geometry><box><size>{length} {width} 1</size></box></geometry>"
        "</collision></link></model>"
        for index, (x, y, length, width) in enumerate(pillars + walls)
    )
    world = tmp_path / "arena.sdf"
    world.write_text(f'<sdf version="1.9"><world name="arena">{models}</world></sdf>')
    ask = f"from survey import Survey; print(*Survey('cdt-planner', '{world}').free_place())"
    place = subprocess.check_output([sys.executable, "-Bc", ask], cwd=share() / "gazebo")
    assert max(abs(float(word)) for word in place.split()) < 3


def test_the_bridge_carries_the_robots_topics():
    odometry, drive = robot_plugin("OdometryPublisher"), robot_plugin("DiffDrive")
    lidar = robot_model().find(".//sensor")
    assert {
        name: (entry["direction"], entry["gz_type_name"], entry["ros_type_name"])
        for name, entry in bridged_topics().items()
    } == {
        "/clock": ("GZ_TO_ROS", "gz.msgs.Clock", "rosgraph_msgs/msg/Clock"),
        odometry.findtext("tf_topic"): ("GZ_TO_ROS", "gz.msgs.Pose_V", "tf2_msgs/msg/TFMessage"),
        odometry.findtext("odom_topic"): ("GZ_TO_ROS", "gz.msgs.Odometry", "nav_msgs/msg/Odometry"),
        lidar.findtext("topic"): ("GZ_TO_ROS", "gz.msgs.LaserScan", "sensor_msgs/msg/LaserScan"),
        drive.findtext("topic"): ("ROS_TO_GZ", "gz.msgs.Twist", "geometry_msgs/msg/Twist"),
    }


def test_the_launch_file_joins_the_robots_odometry_to_the_map_and_the_laser_to_the_robot():
    odometry, lidar = robot_plugin("OdometryPublisher"), robot_model().find(".//sensor")
    links = {p.name: p.arguments for p in Launch("gazebo.launch.xml").processes}
    odom, base = odometry.findtext("odom_frame"), odometry.findtext("robot_base_frame")
    assert links["odom_in_map"] == ["--frame-id", "map", "--child-frame-id", odom]
    x, y, z = position(lidar)
    laser = lidar.findtext("gz_frame_id")
    assert links["laser_on_robot"] == ["--frame-id", base, "--child-frame-id", laser, "--z", str(z)]
    assert (x, y) == (0, 0)
