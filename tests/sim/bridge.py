"""Carries the topics of the shipped bridge file, as ros_gz_bridge does."""

import math
from importlib import import_module

from geometry_msgs.msg import Twist
from nav_msgs.msg import Odometry
from rosgraph_msgs.msg import Clock
from sensor_msgs.msg import LaserScan

from node.messages import header, pose, transform

from .gazebo import seconds
from .scene import bridged_topics

# Far from the map's origin and turned, so that a mistake with frames cannot go unnoticed.
ODOM_IN_MAP = (3.0, -2.0, 1.0)


def planar(message):
    """x, y and yaw of a Gazebo pose, in the world."""
    position, turn = message.get("position", {}), message.get("orientation", {})
    i, j, k, w = (turn.get(part, 0.0) for part in "xyzw")
    yaw = math.atan2(2 * (w * k + i * j), 1 - 2 * (j * j + k * k))
    return position.get("x", 0.0), position.get("y", 0.0), yaw


def in_odom(x, y, yaw):
    origin_x, origin_y, turn = ODOM_IN_MAP
    dx, dy, cos, sin = x - origin_x, y - origin_y, math.cos(turn), math.sin(turn)
    return cos * dx + sin * dy, cos * dy - sin * dx, yaw - turn


def about(message):
    """The frame, the child frame and the time in a Gazebo header."""
    values = {entry["key"]: entry["value"][0] for entry in message["header"].get("data", [])}
    stamp = seconds(message["header"].get("stamp", {}))
    return values["frame_id"], values.get("child_frame_id"), stamp


def clock(message):
    return Clock(clock=header(at=seconds(message.get("sim", {}))).stamp)


def transforms(message):
    [link] = message["pose"]
    frame, child, stamp = about(link)
    return transform(frame, child, *in_odom(*planar(link)), stamp)


def odometry(message):
    frame, child, stamp = about(message)
    result = Odometry(header=header(frame, stamp), child_frame_id=child)
    result.pose.pose = pose(*in_odom(*planar(message["pose"]))).pose
    return result


def scan(message):
    frame, _, stamp = about(message)
    return LaserScan(
        header=header(frame, stamp),
        angle_min=message["angleMin"],
        angle_max=message["angleMax"],
        angle_increment=message["angleStep"],
        range_min=message["rangeMin"],
        range_max=float(message["rangeMax"]),
        ranges=[float(value) for value in message["ranges"]],
    )


TO_ROS = {
    "gz.msgs.Clock": clock,
    "gz.msgs.Pose_V": transforms,
    "gz.msgs.Odometry": odometry,
    "gz.msgs.LaserScan": scan,
}


class Bridge:
    def __init__(self, ros, gazebo, lidar):
        self.gazebo, self.publishers, self.latest = gazebo, {}, {}
        self.topics = bridged_topics()
        for topic, entry in self.topics.items():
            package, _, name = entry["ros_type_name"].split("/")
            kind = getattr(import_module(f"{package}.msg"), name)
            if entry["direction"] == "GZ_TO_ROS":
                gazebo.subscribe(topic, entry["gz_type_name"])
                # Without a lidar the planner does not listen for scans.
                listeners = int(lidar or kind is not LaserScan)
                self.publishers[topic] = ros.publisher(
                    kind, entry["ros_topic_name"], subscriptions=listeners
                )
            else:
                self.command_topic = topic
                self.commands = ros.record(kind, entry["ros_topic_name"])
        self.drive(Twist())

    def drive(self, command):
        message = {"linear": {"x": command.linear.x}, "angular": {"z": command.angular.z}}
        kind = self.topics[self.command_topic]["gz_type_name"]
        self.gazebo.publish(self.command_topic, kind, message)

    def forward(self, again=False):
        """Publishes the latest message of each topic, in order, if it is new or `again`."""
        for topic, publisher in self.publishers.items():
            news = self.gazebo.take(topic, 1)
            if news:
                self.latest[topic] = news[0]
            if topic in self.latest and (news or again):
                publisher.publish(TO_ROS[self.topics[topic]["gz_type_name"]](self.latest[topic]))
