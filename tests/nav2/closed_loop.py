"""The simulated robot between planner_server and controller_server, with no tree and no recoveries.

The clock moves one tick for each command of the controller, so a busy machine makes a trip take
longer on the wall, but hardly changes it.
"""

import math

import numpy as np
from action_msgs.msg import GoalStatus
from geometry_msgs.msg import TwistStamped
from nav2_msgs.action import FollowPath

from node.messages import seconds_of

from .robot import TICK, Robot, Trip
from .stack import stock_parameters

# In simulated seconds.
REPLAN_PERIOD = 1.0
LONGEST_PLANNING = 0.2  # Then the clock waits for the planner.
LONGEST_TRIP = 60.0
# The stock velocity smoother's, along and about the robot.
ACCELERATION = np.array([2.5, 3.2])
# The stock planner may move the goal by 0.5 m, which is no arrival. The goal checker takes 0.25 m.
NEAR_ENOUGH = 0.35


def error_name(result):
    """Such as "no valid path"."""
    codes = {
        getattr(result, name): name
        for name in dir(result)
        if name.isupper()
        if isinstance(getattr(result, name), int)
    }
    return codes[result.error_code].lower().replace("_", " ")


class ClosedLoop(Robot):
    def __init__(self, world, **body):
        super().__init__(world, **body)
        self.commands = self.record(TwistStamped, "cmd_vel")

    def start(self, **changes):
        """Starts both servers, with these changes to the stock parameters."""
        file = self.write(stock_parameters(**changes))
        arguments = ["--params-file", file, "-p", "use_sim_time:=true"]
        arguments += ["-p", "enable_stamped_cmd_vel:=true"]
        self.send_map(self.world)
        self.planner = self.run_server("nav2_planner", "planner_server", *arguments)
        self.controller = self.run_server("nav2_controller", "controller_server", *arguments)
        self.idling = self.node.create_timer(TICK, self.tick)
        for server in ("planner_server", "controller_server"):
            self.step(server, "configure", "activate")
        self.wait(lambda: self.node.count_publishers("cmd_vel"), "the controller's commands")

    def place(self, *at):
        """Puts the robot down, and waits until the local costmap has followed."""

        def is_centred():
            self.spin_for(0.3)
            cells, cell, origin = self.costs("local_costmap")
            return math.dist(origin + np.array(cells.shape[::-1]) * cell / 2, at[:2]) < 3 * cell

        self.pose = np.array(at, float)
        self.wait(is_centred, "the local costmap")
        self.spin_for(1)

    def drive(self, goal):
        trip = self.trip = Trip(track=[tuple(self.pose)])
        trip.failure = self.follow_plans(goal)
        if not trip.failure and math.dist(self.pose[:2], goal[:2]) > NEAR_ENOUGH:
            trip.failure = "stopped short"
        trip.has_arrived = not trip.failure
        self.trip, self.command = Trip(), (0.0, 0.0)
        self.idling.reset()
        return trip

    def follow_plans(self, goal):
        """Returns why the trip failed, or "" once the controller has reached the path's end."""
        trip, following = self.trip, None
        try:
            planning, asked = self.ask_for_plan(goal), self.now
            while not (following and following.done()):
                if planning and (
                    planning.done() or not following or self.now - asked > LONGEST_PLANNING
                ):
                    plan, planning = self.result(planning).result, None
                    if plan.error_code:
                        return f"planner: {error_name(plan)}"
                    handle = self.send_goal(FollowPath, "follow_path", path=plan.path)
                    following = handle.get_result_async()
                    self.idling.cancel()
                elif not planning and self.now - asked > REPLAN_PERIOD - TICK / 2:
                    planning, asked = self.ask_for_plan(goal), self.now
                self.obey_next_command(following)
                if trip.least_gap <= 0:
                    return "touched a wall"
                if trip.seconds > LONGEST_TRIP:
                    return "was still driving"
            end = following.result()
            has_succeeded = end.status == GoalStatus.STATUS_SUCCEEDED
            return "" if has_succeeded else f"controller: {error_name(end.result)}"
        finally:
            if following and not following.done():
                handle.cancel_goal_async()
                self.result(following)

    def ask_for_plan(self, goal):
        return self.request_plan(self.pose, goal).get_result_async()

    def obey_next_command(self, following):
        def fresh():
            # An older command was computed for a pose that the robot has left.
            return (
                self.commands and seconds_of(self.commands[-1].header.stamp) > self.now - TICK / 2
            )

        self.wait(lambda: fresh() or following.done(), "a command")
        if fresh():
            twist = self.commands[-1].twist
            self.commands.clear()
            change = np.subtract((twist.linear.x, twist.angular.z), self.command)
            self.steer(*(self.command + np.clip(change, -ACCELERATION * TICK, ACCELERATION * TICK)))
            self.tick()
            self.trip.seconds += TICK
