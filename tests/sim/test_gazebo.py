"""The Gazebo files, checked without Gazebo."""

import math
import shutil
import subprocess

import numpy as np
import pytest

from .launch_files import Launch, share
from .physics import Physics
from .scene import bridged_topics, demo_grid, robot_plugin, wall_boxes


def sdformat_check(file):
    for tool in filter(shutil.which, ["gz", "ign"]):
        if (
            "sdf"
            in subprocess.run([tool, "--commands"], capture_output=True, text=True).stdout.split()
        ):
            return subprocess.run([tool, "sdf", "--check", file], capture_output=True, text=True)
    pytest.fail("neither `gz sdf` nor `ign sdf` is installed; scripts/test installs one")


@pytest.mark.parametrize("name", ["demo_world.sdf", "robot.sdf"])
def test_sdformat_accepts_the_file_without_a_warning(name):
    result = sdformat_check(share() / "gazebo" / name)
    assert (result.returncode, result.stdout.strip()) == (0, "Valid."), result.stderr
    assert "Warning" not in result.stderr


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


def test_the_bridge_carries_the_robots_topics():
    odometry, drive = robot_plugin("OdometryPublisher"), robot_plugin("DiffDrive")
    assert {
        name: (entry["direction"], entry["gz_type_name"], entry["ros_type_name"])
        for name, entry in bridged_topics().items()
    } == {
        "/clock": ("GZ_TO_ROS", "gz.msgs.Clock", "rosgraph_msgs/msg/Clock"),
        odometry.findtext("tf_topic"): ("GZ_TO_ROS", "gz.msgs.Pose_V", "tf2_msgs/msg/TFMessage"),
        odometry.findtext("odom_topic"): ("GZ_TO_ROS", "gz.msgs.Odometry", "nav_msgs/msg/Odometry"),
        drive.findtext("topic"): ("ROS_TO_GZ", "gz.msgs.Twist", "geometry_msgs/msg/Twist"),
    }


def test_the_launch_file_joins_the_robots_odometry_to_the_map():
    odom = robot_plugin("OdometryPublisher").findtext("odom_frame")
    publisher = Launch("gazebo.launch.xml").only("static_transform_publisher")
    assert publisher.arguments == ["--frame-id", "map", "--child-frame-id", odom]


@pytest.mark.parametrize(("speed", "turn_rate"), [(0.5, 0.0), (0.0, 1.5), (0.3, -1.0)])
def test_the_robot_moves_as_commanded_from_where_it_is_spawned(speed, turn_rate):
    words = Launch("gazebo.launch.xml").only("create").arguments
    flags = dict(zip(words[::2], words[1::2], strict=True))
    physics = Physics((float(flags["-x"]), float(flags["-y"]), 0.0))
    physics.drive(speed, turn_rate, 1.0)
    before = physics.pose
    physics.drive(speed, turn_rate, 0.2)
    after = physics.pose
    physics.drive(0, 0, 1.0)

    assert math.dist(before[:2], after[:2]) / 0.2 == pytest.approx(speed, abs=0.02)
    assert (after[2] - before[2]) / 0.2 == pytest.approx(turn_rate, abs=0.05)
    assert not physics.collisions
