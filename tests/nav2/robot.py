"""A simulated robot: clock, wheels, laser and bumper."""

import math
from dataclasses import dataclass, field

import numpy as np
from nav_msgs.msg import Odometry
from rosgraph_msgs.msg import Clock
from tf2_msgs.msg import TFMessage

from node.messages import header, pose, transform

from .stack import Stack, scan_message

# One period of the stock controller, in seconds.
TICK = 0.05
SCAN_TICKS = 4


@dataclass
class Trip:
    has_arrived: bool = False
    failure: str = ""
    seconds: float = 0.0
    recoveries: int = 0
    least_gap: float = math.inf  # Between the robot's body and an obstacle.
    reversed: float = 0.0
    track: list = field(default_factory=list)

    def passes(self, x, y):
        return np.hypot(*(np.array(self.track)[:, :2] - (x, y)).T).min()

    def length_within(self, left, bottom, right, top):
        x, y, _ = np.array(self.track).T
        is_inside = (left < x) & (x < right) & (bottom < y) & (y < top)
        return np.hypot(np.diff(x), np.diff(y))[is_inside[1:]].sum()

    def __str__(self):
        length = np.hypot(*np.diff(np.array(self.track)[:, :2], axis=0).T).sum()
        end = "arrived" if self.has_arrived else self.failure or "failed"
        return (
            f"{end} after {self.seconds:.0f} s and "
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
        fixed = [transform("map", "odom", 0, 0), transform("base_footprint", "base_link", 0, 0)]
        self.static_tf.publish(TFMessage(transforms=[link.transforms[0] for link in fixed]))

    @property
    def now(self):
        return self.ticks * TICK

    def steer(self, speed, turn):
        if self.turning_radius:
            turn = np.clip(turn, *np.array([-1, 1]) * abs(speed) / self.turning_radius)
        self.command = float(speed), float(turn)

    def tick(self):
        self.ticks += 1
        speed, turn = self.command
        heading = self.pose[2] + turn * TICK / 2
        self.pose += np.array([speed * math.cos(heading), speed * math.sin(heading), turn]) * TICK
        self.trip.reversed += max(-speed, 0) * TICK

        stamped = header("odom", self.now)
        self.tf.publish(transform("odom", "base_footprint", *self.pose, at=self.now))
        odometry = Odometry(header=stamped, child_frame_id="base_footprint")
        odometry.pose.pose = pose(*self.pose).pose
        odometry.twist.twist.linear.x, odometry.twist.twist.angular.z = speed, turn
        self.odometry.publish(odometry)
        self.clock.publish(Clock(clock=stamped.stamp))
        if self.ticks % SCAN_TICKS == 0:
            self.scans.publish(scan_message(self.world.scan(*self.pose), self.now))
        self.feel()

    def feel(self):
        x, y, yaw = self.pose
        turned = self.rim @ [[math.cos(yaw), math.sin(yaw)], [-math.sin(yaw), math.cos(yaw)]]
        gap = self.world.distance(turned + np.array([x, y]), self.radius + 0.5) - self.radius
        self.trip.least_gap = min(self.trip.least_gap, gap)
        self.trip.track.append((x, y, yaw))
