"""The demo map and the Gazebo files, read as plain numbers."""

from xml.etree import ElementTree

import numpy as np
import yaml
from PIL import Image

from .launch_files import share


def numbers(element, path, default=None):
    return [float(word) for word in element.findtext(path, default).split()]


def position(element):
    *xyz, roll, pitch, yaw = numbers(element, "pose", "0 0 0 0 0 0")
    assert (roll, pitch, yaw) == (0, 0, 0), "rotated shapes are not read"
    return np.array(xyz)


def wall_boxes():
    """The centre and size of everything in the world that collides, but for the floor."""
    world = ElementTree.parse(share() / "gazebo/demo_world.sdf").find("world")
    boxes = [
        (
            position(model) + position(link) + position(shape),
            np.array(numbers(shape, "geometry/box/size")),
        )
        for model in world.findall("model")
        for link in model.findall("link")
        for shape in link.findall("collision")
        if model.get("name") != "floor"
    ]
    assert len(boxes) + 1 == len(world.findall(".//collision"))
    return boxes


def robot_model():
    return ElementTree.parse(share() / "gazebo/robot.sdf").find("model")


def robot_plugin(name):
    return robot_model().find(f"plugin[@name='gz::sim::systems::{name}']")


def bridged_topics():
    """The bridge's entries, by their name in Gazebo."""
    entries = yaml.safe_load((share() / "config/gazebo_bridge.yaml").read_text())
    return {entry["gz_topic_name"]: entry for entry in entries}


def demo_grid():
    """Which cells are blocked, as [row from the bottom, column], and the size of a cell."""
    description = yaml.safe_load((share() / "maps/demo.yaml").read_text())
    assert description["origin"] == [0, 0, 0]
    assert not description["negate"]
    with Image.open(share() / "maps" / description["image"]) as image:
        occupancy = 1 - np.asarray(image.convert("L"))[::-1] / 255
    return occupancy > description["free_thresh"], description["resolution"]
