"""The simulated robot under Nav2's stock bringup and behaviour trees.

NAV2_CLOCK_RATE slows the simulated clock for a busy machine: 0.5 is half speed.
"""

import math
import os

import numpy as np
from action_msgs.msg import GoalStatus
from geometry_msgs.msg import Twist, TwistStamped
from nav2_msgs.action import NavigateThroughPoses, NavigateToPose
from nav2_msgs.srv import ClearEntireCostmap
from nav_msgs.msg import Path

from harness import DEADLINE
from node.messages import pose

from .robot import TICK, Robot, Trip
from .stack import stock_parameters

CLOCK_RATE = float(os.environ.get("NAV2_CLOCK_RATE", "1"))
# Simulated seconds that a trip may take.
LONGEST_TRIP = 150
# The stock 20 ms for a server to answer are too few on a machine that runs other tests.
PATIENT = {"default_server_timeout": 2000, "wait_for_service_timeout": 20000}
# Kilted stamps its velocities.
STAMPED = os.environ.get("ROS_DISTRO") not in ("humble", "iron", "jazzy")


class Bringup(Robot):
    def __init__(self, world, **body):
        super().__init__(world, **body)
        self.node.create_subscription(TwistStamped if STAMPED else Twist, "cmd_vel", self.obey, 1)
        self.plans = self.record(Path, "plan")
        self.node.create_timer(TICK / CLOCK_RATE, self.tick)

    def bring_up(self, **changes):
        self.send_map(self.world)
        file = self.write(stock_parameters(bt_navigator=PATIENT, **changes))
        # The simulation is the map server, and knows where the robot is.
        arguments = ["use_sim_time:=true", "use_localization:=False", f"params_file:={file}"]
        self.nav2 = self.run("ros2", "launch", "nav2_bringup", "bringup_launch.py", *arguments)
        self.wait(lambda: "Managed nodes are active" in self.nav2.log(), "Nav2", 3 * DEADLINE)

    def obey(self, message):
        twist = message.twist if STAMPED else message
        self.steer(twist.linear.x, twist.angular.z)

    def idle(self, seconds):
        end = self.now + seconds
        self.wait(lambda: self.now >= end, deadline=DEADLINE + 10 * seconds / CLOCK_RATE)

    def begin(self, world, *at):
        """Puts the robot into a new world, of which Nav2 knows only the map."""
        self.world, self.pose, self.command = world, np.array(at, float), (0.0, 0.0)
        self.send_map(world)
        self.idle(1.5)
        for costmap in ("global_costmap", "local_costmap"):
            self.call(ClearEntireCostmap, f"{costmap}/clear_entirely_{costmap}")
        self.idle(1.5)

    def drive(self, *goals, meanwhile=lambda trip: None):
        """Navigates to one pose, or through several."""
        trip = self.trip = Trip(track=[tuple(self.pose)])
        started = self.now
        self.plans.clear()

        def note(message):
            trip.recoveries = message.feedback.number_of_recoveries

        poses = [pose(*goal, frame="map") for goal in goals]
        if len(poses) == 1:
            handle = self.send_goal(NavigateToPose, "navigate_to_pose", note, pose=poses[0])
        else:
            listed = NavigateThroughPoses.Goal().poses
            listed = poses if isinstance(listed, list) else type(listed)(goals=poses)
            handle = self.send_goal(
                NavigateThroughPoses, "navigate_through_poses", note, poses=listed
            )
        result = handle.get_result_async()

        def is_over():
            trip.seconds = self.now - started
            meanwhile(trip)
            return result.done() or trip.seconds > LONGEST_TRIP

        self.wait(is_over, "the trip's end", deadline=10 * LONGEST_TRIP / CLOCK_RATE)
        if result.done():
            trip.has_arrived = result.result().status == GoalStatus.STATUS_SUCCEEDED
        else:
            self.result(handle.cancel_goal_async())
        self.trip = Trip()
        print(trip)
        assert trip.has_arrived, str(trip)
        assert trip.least_gap > 0, str(trip)
        # The stock goal checker takes 0.25 m, and the robot rolls on a little.
        assert math.dist(self.pose[:2], goals[-1][:2]) < 0.35
        return trip
