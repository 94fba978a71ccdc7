"""Stands in for Gazebo and its bridge, in lock step with the follower.

Simulated time advances by one odometry period for each velocity command, and the follower answers
an odometry message only after any plan it has asked for. So a busy machine only makes a run slower.
At worst, a planner that stalls leaves the robot on its old path for the follower's PATIENCE.
"""

import math

from cdt_planner.msg import ObstacleLayer
from cdt_planner.srv import PlanPath
from geometry_msgs.msg import PoseStamped, Twist
from nav_msgs.msg import Odometry
from rosgraph_msgs.msg import Clock
from tf2_msgs.msg import TFMessage

from harness import LATCHED
from node.messages import box, header, layer, pose, transform

from .scene import bridged_topics, robot_plugin

# Far from the map's origin and turned, so that a mistake with frames cannot go unnoticed.
ODOM_IN_MAP = (3.0, -2.0, 1.0)
TIME_LIMIT = 120.0


def in_odom(x, y, yaw):
    origin_x, origin_y, turn = ODOM_IN_MAP
    dx, dy, cos, sin = x - origin_x, y - origin_y, math.cos(turn), math.sin(turn)
    return cos * dx + sin * dy, cos * dy - sin * dx, yaw - turn


def ros_topic(plugin, setting):
    return bridged_topics()[robot_plugin(plugin).findtext(setting)]["ros_topic_name"]


class Simulation:
    def __init__(self, ros, physics, **planner_parameters):
        self.ros, self.physics = ros, physics
        self.track = [physics.pose[:2]]
        odometry = robot_plugin("OdometryPublisher")
        self.frames = odometry.findtext("odom_frame"), odometry.findtext("robot_base_frame")
        self.period = 1 / float(odometry.findtext("odom_publish_frequency"))

        ros.launch("gazebo.launch.xml", gazebo="false", rviz="false")
        ros.set_parameters("cdt_planner", **planner_parameters)
        self.commands = ros.record(Twist, ros_topic("DiffDrive", "topic"))
        self.clock = ros.publisher(Clock, bridged_topics()["/clock"]["ros_topic_name"])
        self.tf = ros.publisher(TFMessage, ros_topic("OdometryPublisher", "tf_topic"))
        self.odometry = ros.publisher(Odometry, ros_topic("OdometryPublisher", "odom_topic"))
        self.goals = ros.publisher(PoseStamped, "goal_pose")
        self.layers = ros.publisher(ObstacleLayer, "obstacles")
        self.tf_static = ros.publisher(TFMessage, "/tf_static", LATCHED)
        self.tf_static.publish(transform("map", self.frames[0], *ODOM_IN_MAP))
        here = pose(*physics.pose)
        ros.until(
            lambda: self.plan(goal=here, from_robot=True).status == PlanPath.Response.OK,
            "the planner to know the map and the robot",
            repeat=self.publish_state,
        )

    def plan(self, **request):
        return self.ros.call(PlanPath, "cdt_planner/plan_path", **request)

    def publish_state(self):
        seconds, robot = 1 + self.physics.data.time, in_odom(*self.physics.pose)
        odometry = Odometry(header=header(self.frames[0], seconds), child_frame_id=self.frames[1])
        odometry.pose.pose = pose(*robot).pose
        self.tf.publish(transform(*self.frames, *robot, seconds))
        self.clock.publish(Clock(clock=odometry.header.stamp))
        self.odometry.publish(odometry)

    def send_goal(self, goal):
        def send():
            self.goals.publish(pose(*goal, frame="map"))
            self.publish_state()

        self.ros.until(lambda: self.commands, "the follower to take the goal", repeat=send)

    def step(self):
        """Applies the follower's next command, and says whether it was one to move."""
        self.ros.until(lambda: self.commands, "a velocity command", repeat=self.publish_state)
        command = self.commands[-1]
        self.commands.clear()
        self.physics.drive(command.linear.x, command.angular.z, self.period)
        self.track.append(self.physics.pose[:2])
        assert self.physics.data.time < TIME_LIMIT, f"out of time at {self.physics.pose}"
        return command != Twist()

    def drive_until(self, condition):
        while not (condition() or self.physics.collisions):
            self.step()

    def drive_to_the_end(self):
        """Runs until the follower stops the robot and says that it has arrived, or a collision."""
        follower = self.ros.running["path_follower"]
        while not self.physics.collisions:
            if not self.step() and "Arrived" in follower.log():
                self.physics.drive(0, 0, 0.5)
                return

    def report_obstacle(self, centre, size):
        """Tells the planner of a box, as perception would, and holds time until it has heard."""
        (x, y), (dx, dy) = centre, (side / 2 for side in size)
        seen = layer("seen", box(x - dx, y - dy, x + dx, y + dy))
        inside = pose(x, y)
        self.ros.until(
            lambda: self.plan(start=inside, goal=inside).status == PlanPath.Response.START_BLOCKED,
            "the planner to take the obstacle",
            repeat=lambda: self.layers.publish(seen),
        )
