#!/usr/bin/env python3
"""Drives a differential-drive robot to each `goal_pose` on cdt_planner's paths.

An example of a client, not a controller for a real workplace: it reads no sensors, and so avoids
only what the planner knows of. While it has a goal, each `odom` message gets one `cmd_vel`.
"""

import math
from collections import deque
from signal import SIGINT, SIGTERM, signal
from threading import Event
from typing import NamedTuple

import rclpy
from cdt_planner.srv import PlanPath
from geometry_msgs.msg import PoseStamped, Quaternion, Twist
from nav_msgs.msg import Odometry
from rclpy.node import Node
from rclpy.qos import DurabilityPolicy, QoSProfile, qos_profile_sensor_data
from rclpy.signals import SignalHandlerOptions
from rclpy.task import Future
from rclpy.time import Time
from tf2_msgs.msg import TFMessage

SPEED = 0.5  # m/s
TURN_RATE = 1.5  # rad/s
LOOKAHEAD = 0.18  # m; a longer one cuts corners by more
TURN_IN_PLACE = 0.6  # rad off course
GOAL_DISTANCE = 0.03  # m
GOAL_ANGLE = 0.05  # rad
REPLAN_PERIOD = 0.5  # s
PATIENCE = 1.0  # s without a reply or without odometry, after which the robot stops


class Pose(NamedTuple):
    x: float
    y: float
    yaw: float

    def then(self, local: "Pose") -> "Pose":
        """Where `local`, given relative to this pose, lies."""
        cos, sin = math.cos(self.yaw), math.sin(self.yaw)
        return Pose(
            self.x + cos * local.x - sin * local.y,
            self.y + sin * local.x + cos * local.y,
            self.yaw + local.yaw,
        )

    def distance(self, other: "Pose") -> float:
        return math.hypot(other.x - self.x, other.y - self.y)


def planar(x: float, y: float, q: Quaternion) -> Pose:
    return Pose(x, y, math.atan2(2 * (q.w * q.z + q.x * q.y), 1 - 2 * (q.y**2 + q.z**2)))


def turn_by(angle: float) -> Twist:
    command = Twist()
    command.angular.z = max(-TURN_RATE, min(TURN_RATE, 4 * angle))
    return command


def pursue(robot: Pose, path: deque[Pose]) -> Twist | None:
    """Pure pursuit. Drops the poses that are passed, and gives None at the end of the path."""
    while len(path) > 1 and (
        robot.distance(path[0]) < LOOKAHEAD or robot.distance(path[1]) < robot.distance(path[0])
    ):
        path.popleft()
    target = path[0]
    distance = robot.distance(target)
    if distance < GOAL_DISTANCE:
        angle = math.remainder(target.yaw - robot.yaw, math.tau)
        return turn_by(angle) if abs(angle) > GOAL_ANGLE else None

    bearing = math.atan2(target.y - robot.y, target.x - robot.x)
    angle = math.remainder(bearing - robot.yaw, math.tau)
    if abs(angle) > TURN_IN_PLACE:
        return turn_by(angle)
    curvature = 2 * math.sin(angle) / distance
    command = Twist()
    command.linear.x = (
        SPEED * min(1.0, distance / LOOKAHEAD) / (1 + abs(curvature) * SPEED / TURN_RATE)
    )
    command.angular.z = command.linear.x * curvature
    return command


class PathFollower(Node):
    def __init__(self) -> None:
        super().__init__("path_follower")
        self.goal: PoseStamped | None = None
        self.odometry = Odometry()
        self.odometry_at = -math.inf
        self.path: deque[Pose] = deque()
        self.path_frame = ""
        self.request: Future | None = None
        self.requested_at = -math.inf
        # tf2_ros would do this in general. All that is needed here is map -> odom.
        self.transforms: dict[tuple[str, str], Pose] = {}

        self.planner = self.create_client(PlanPath, "cdt_planner/plan_path")
        self.commands = self.create_publisher(Twist, "cmd_vel", 1)
        latched = QoSProfile(depth=100, durability=DurabilityPolicy.TRANSIENT_LOCAL)
        self.create_subscription(TFMessage, "/tf_static", self.on_transforms, latched)
        self.create_subscription(TFMessage, "/tf", self.on_transforms, 100)
        self.create_subscription(PoseStamped, "goal_pose", self.on_goal, 1)
        self.create_subscription(Odometry, "odom", self.on_odometry, qos_profile_sensor_data)
        self.create_timer(PATIENCE / 4, self.stop_if_blind)

    def seconds(self) -> float:
        return float(self.get_clock().now().nanoseconds) * 1e-9

    def on_transforms(self, message: TFMessage) -> None:
        for link in message.transforms:
            offset = link.transform.translation
            frames = (link.header.frame_id, link.child_frame_id)
            self.transforms[frames] = planar(offset.x, offset.y, link.transform.rotation)

    def on_goal(self, goal: PoseStamped) -> None:
        goal.header.stamp = Time().to_msg()  # It is sent again and again: use the latest transform.
        self.goal = goal
        self.forget_path()
        self.requested_at = -math.inf

    def on_odometry(self, odometry: Odometry) -> None:
        self.odometry, self.odometry_at = odometry, self.seconds()
        if self.goal is None:
            return
        waited = abs(self.odometry_at - self.requested_at)  # Simulated time can jump backwards.
        if self.request is not None and waited > PATIENCE:
            self.warn("The planner does not answer")
            self.forget_path()
        if self.request is None and waited > REPLAN_PERIOD:
            self.requested_at = self.odometry_at
            self.request = self.planner.call_async(
                PlanPath.Request(
                    goal=self.goal, from_robot=True, route_id=self.get_fully_qualified_name()
                )
            )
            self.request.add_done_callback(self.on_reply)
        else:
            self.steer()

    def on_reply(self, request: Future) -> None:
        if self.request is None or self.request is not request:
            return
        self.request = None
        reply = request.result()
        if reply.status != PlanPath.Response.OK:
            self.warn(f"Waiting for a path: {reply.message}")
        poses = (stamped.pose for stamped in reply.path.poses)
        self.path = deque(planar(p.position.x, p.position.y, p.orientation) for p in poses)
        self.path_frame = reply.path.header.frame_id
        self.steer()

    def steer(self) -> None:
        robot = self.robot_in(self.path_frame) if self.path else None
        command = pursue(robot, self.path) if robot else Twist()
        if command is None:
            self.get_logger().info("Arrived")
            self.goal = None
            self.forget_path()
        self.commands.publish(command or Twist())

    def robot_in(self, frame: str) -> Pose | None:
        pose, odometry_frame = self.odometry.pose.pose, self.odometry.header.frame_id
        robot = planar(pose.position.x, pose.position.y, pose.orientation)
        if frame == odometry_frame:
            return robot
        if origin := self.transforms.get((frame, odometry_frame)):
            return origin.then(robot)
        self.warn(f"No transform from '{frame}' to '{odometry_frame}'")
        return None

    def stop_if_blind(self) -> None:
        if self.goal is not None and self.seconds() - self.odometry_at > PATIENCE:
            self.warn("No odometry")
            self.forget_path()
            self.commands.publish(Twist())

    def forget_path(self) -> None:
        if self.request is not None:
            self.planner.remove_pending_request(self.request)
        self.request = None
        self.path.clear()

    def warn(self, text: str) -> None:
        self.get_logger().warning(text, throttle_duration_sec=2.0)


def main() -> None:
    # rclpy's own handlers would close the publisher before the robot is told to stop.
    rclpy.init(signal_handler_options=SignalHandlerOptions.NO)
    interrupted = Event()
    for number in (SIGINT, SIGTERM):
        signal(number, lambda *_: interrupted.set())
    follower = PathFollower()
    try:
        while not interrupted.is_set():
            rclpy.spin_once(follower, timeout_sec=0.2)
    finally:
        follower.commands.publish(Twist())
    follower.destroy_node()
    rclpy.shutdown()


if __name__ == "__main__":
    main()
