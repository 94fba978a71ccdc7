"""A simulated robot under Nav2's stock bringup: clock, wheels, laser and bumper.

NAV2_CLOCK_RATE slows the simulated clock for a busy machine: 0.5 is half speed.
"""

import math
import os
from dataclasses import dataclass, field

import numpy as np
from action_msgs.msg import GoalStatus
from geometry_msgs.msg import Twist, TwistStamped
from nav2_msgs.action import NavigateThroughPoses, NavigateToPose
from nav2_msgs.srv import ClearEntireCostmap
from nav_msgs.msg import Odometry, Path
from rosgraph_msgs.msg import Clock
from tf2_msgs.msg import TFMessage

from harness import DEADLINE
from node.messages import header, pose, transform

from .stack import Stack, scan_message, stock_parameters

CLOCK_RATE = float(os.environ.get("NAV2_CLOCK_RATE", "1"))
TICK = 0.02
SCAN_TICKS = 5
# Simulated seconds that a trip may take.
LONGEST_TRIP = 150
# The stock 20 ms for a server to answer are too few on a machine that runs other tests.
PATIENT = {"default_server_timeout": 2000, "wait_for_service_timeout": 20000}
# Kilted stamps its velocities.
STAMPED = os.environ.get("ROS_DISTRO") not in ("humble", "iron", "jazzy")


@dataclass
class Trip:
    has_arrived: bool = False
    seconds: float = 0.0
    recoveries: int = 0
    least_gap: float = math.inf  # Between the robot's body and an obstacle.
    reversed: float = 0.0
    track: list = field(default_factory=list)

    def passes(self, x, y):
        return np.hypot(*(np.array(self.track)[:, :2] - (x, y)).T).min()

    def __str__(self):
        length = np.hypot(*np.diff(np.array(self.track)[:, :2], axis=0).T).sum()
        return (
            f"{'arrived' if self.has_arrived else 'failed'} after {self.seconds:.0f} s and "
            f"{length:.1f} m ({self.reversed:.1f} m backwards), {self.recoveries} recoveries, "
            f"nearest obstacle {self.least_gap:.2f} m"
        )


class Robot(Stack):
    """Round with a `radius`, or else with the `outline`. A `turning_radius` limits its steering."""

    def __init__(self, world, radius=0.22, outline=None, turning_radius=0.0):
        super().__init__()
        self.world, self.turning_radius = world, turning_radius
        self.radius, self.rim = radius, np.zeros((1, 2))
        if outline:
            sides = zip(outline, np.roll(outline, -1, axis=0), strict=True)
            self.radius, self.rim = 0.0, np.vstack([np.linspace(a, b, 20) for a, b in sides])
        self.pose, self.command = np.array([1.0, 1.0, 0.0]), (0.0, 0.0)
        self.ticks, self.trip = 1, Trip()

        publisher = self.node.create_publisher
        self.clock = publisher(Clock, "clock", 5)
        self.tf, self.odometry = publisher(TFMessage, "tf", 50), publisher(Odometry, "odom", 5)
        self.node.create_subscription(TwistStamped if STAMPED else Twist, "cmd_vel", self.obey, 1)
        self.plans = self.record(Path, "plan")
        fixed = [transform("map", "odom", 0, 0), transform("base_footprint", "base_link", 0, 0)]
        self.static_tf.publish(TFMessage(transforms=[link.transforms[0] for link in fixed]))
        self.node.create_timer(TICK / CLOCK_RATE, self.tick)

    @property
    def now(self):
        return self.ticks * TICK

    def bring_up(self, launch=("nav2_bringup", "bringup_launch.py"), file="params_file", **changes):
        self.send_map(self.world)
        parameters = self.write(stock_parameters(bt_navigator=PATIENT, **changes))
        # The simulation is the map server, and knows where the robot is.
        arguments = ["use_sim_time:=true", "use_localization:=False", f"{file}:={parameters}"]
        self.nav2 = self.run("ros2", "launch", *launch, *arguments)
        self.wait(lambda: "Managed nodes are active" in self.nav2.log(), "Nav2", 3 * DEADLINE)

    def obey(self, message):
        twist = message.twist if STAMPED else message
        speed, turn = twist.linear.x, twist.angular.z
        if self.turning_radius:
            turn = np.clip(turn, *np.array([-1, 1]) * abs(speed) / self.turning_radius)
        self.command = speed, float(turn)

    def tick(self):
        self.ticks += 1
        speed, turn = self.command
        heading = self.pose[2] + turn * TICK / 2
        self.pose += np.array([speed * math.cos(heading), speed * math.sin(heading), turn]) * TICK
        self.trip.reversed += max(-speed, 0) * TICK

        stamped = header("odom", self.now)
        self.clock.publish(Clock(clock=stamped.stamp))
        self.tf.publish(transform("odom", "base_footprint", *self.pose, at=self.now))
        if self.ticks % 2 == 0:
            odometry = Odometry(header=stamped, child_frame_id="base_footprint")
            odometry.pose.pose = pose(*self.pose).pose
            odometry.twist.twist.linear.x, odometry.twist.twist.angular.z = speed, turn
            self.odometry.publish(odometry)
        if self.ticks % SCAN_TICKS == 0:
            self.scans.publish(scan_message(self.world.scan(*self.pose), self.now))
            self.feel()

    def feel(self):
        x, y, yaw = self.pose
        turned = self.rim @ [[math.cos(yaw), math.sin(yaw)], [-math.sin(yaw), math.cos(yaw)]]
        gap = self.world.distance(turned + np.array([x, y]), reach=0.5) - self.radius
        self.trip.least_gap = min(self.trip.least_gap, gap)
        self.trip.track.append((x, y, yaw))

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
