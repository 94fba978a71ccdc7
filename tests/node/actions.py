"""A client of the node's Nav2 actions."""

from nav2_msgs.action import ComputePathThroughPoses, ComputePathToPose
from rclpy.action import ActionClient

from .planner import EAST, WEST, stamped


class Action:
    def __init__(self, ros, through=False):
        self.ros, self.through = ros, through
        self.type = ComputePathThroughPoses if through else ComputePathToPose
        self.name = "/cdt_planner/compute_path_" + ("through_poses" if through else "to_pose")
        self.client = ActionClient(ros.node, self.type, self.name)
        ros.callback(self.client.destroy)
        ros.wait(self.client.server_is_ready, "the action server")

    def send(self, start=WEST, goal=EAST, via=(), planner_id="GridBased"):
        """The handle of an accepted goal. A `start` of None is the robot."""
        message = self.type.Goal(planner_id=planner_id, use_start=start is not None)
        message.start = stamped(start or (0, 0))
        if self.through:
            message.goals = [stamped(place) for place in [*via, goal] if place]
        else:
            message.goal = stamped(goal)
        handle = self.ros.result(self.client.send_goal_async(message))
        assert handle.accepted
        return handle

    def outcome(self, handle):
        return self.ros.result(handle.get_result_async())

    def run(self, *places, **fields):
        return self.outcome(self.send(*places, **fields))
