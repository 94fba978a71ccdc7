"""Real Nav2 in a test's own ROS domain, with its stock parameters and our one line."""

import array
import os
from pathlib import Path

import numpy as np
import yaml
from ament_index_python import get_package_prefix, get_package_share_directory
from lifecycle_msgs.msg import Transition
from lifecycle_msgs.srv import ChangeState
from nav2_msgs.action import ComputePathToPose
from nav2_msgs.srv import GetCostmap, IsPathValid
from nav_msgs.msg import OccupancyGrid
from rclpy.action import ActionClient
from rclpy.qos import DurabilityPolicy, QoSProfile
from sensor_msgs.msg import LaserScan
from tf2_msgs.msg import TFMessage

from node.messages import grid, header, pose, transform
from sim.session import Session

from .installed import environment_with_plugin
from .world import LASER_RANGE, RAYS

PLUGIN = "cdt_planner::CdtPlanner"
PURE_PURSUIT = "nav2_regulated_pure_pursuit_controller::RegulatedPurePursuitController"
LETHAL, INSCRIBED = 254, 253
LATEST = QoSProfile(depth=1, durability=DurabilityPolicy.TRANSIENT_LOCAL)


def stock_parameters(**changes):
    """nav2_bringup's file with our planner. Each keyword updates the parameters of a node."""
    file = Path(get_package_share_directory("nav2_bringup"), "params/nav2_params.yaml")
    parameters = yaml.safe_load(file.read_text())
    parameters["planner_server"]["ros__parameters"]["GridBased"]["plugin"] = PLUGIN
    for node, values in changes.items():
        update(parameters[node].get(node, parameters[node])["ros__parameters"], values)
    return parameters


def update(tree, values):
    for name, value in values.items():
        if isinstance(value, dict):
            update(tree.setdefault(name, {}), value)
        else:
            tree[name] = value


def scan_message(ranges, at):
    return LaserScan(
        header=header("base_link", at),
        angle_min=RAYS[0],
        angle_max=RAYS[-1],
        angle_increment=RAYS[1] - RAYS[0],
        range_max=LASER_RANGE,
        ranges=array.array("f", ranges),
    )


class Stack(Session):
    def __init__(self):
        super().__init__()
        self.environment = self.environment | environment_with_plugin()
        self.actions = {}
        self.maps = None
        self.static_tf = self.node.create_publisher(TFMessage, "tf_static", LATEST)
        self.scans = self.node.create_publisher(LaserScan, "scan", 5)

    def write(self, parameters):
        file = self.folder / f"parameters_{len(self.processes)}.yaml"
        file.write_text(yaml.dump(parameters))
        return file

    def run_server(self, package, name, *ros_args):
        program = os.path.join(get_package_prefix(package), "lib", package, name)
        return self.run(program, "--ros-args", *ros_args)

    def step(self, node, *transitions):
        """Takes a life-cycle node through transitions such as "configure"."""
        client = self.client(ChangeState, f"{node}/change_state")
        for label in transitions:
            self.spin_for(0.3)
            request = ChangeState.Request(transition=Transition(label=label))
            assert self.result(client.call_async(request)).success, f"{node} failed to {label}"
        self.node.destroy_client(client)

    def send_map(self, world):
        self.maps = self.maps or self.node.create_publisher(OccupancyGrid, "map", LATEST)
        self.maps.publish(grid(world.mapped, world.cell, (*world.origin, 0)))

    def send_goal(self, kind, name, on_feedback=None, **fields):
        if name not in self.actions:
            self.actions[name] = ActionClient(self.node, kind, name)
            self.callback(self.actions[name].destroy)
            self.wait(self.actions[name].server_is_ready, name)
            self.spin_for(0.5)
        return self.result(self.actions[name].send_goal_async(kind.Goal(**fields), on_feedback))

    def request_plan(self, start, goal, planner="GridBased"):
        ends = {"start": pose(*start, frame="map"), "goal": pose(*goal, frame="map")}
        handle = self.send_goal(
            ComputePathToPose, "compute_path_to_pose", planner_id=planner, use_start=True, **ends
        )
        assert handle.accepted
        return handle

    def plan(self, start, goal, planner="GridBased"):
        return self.result(self.request_plan(start, goal, planner).get_result_async()).result

    def is_valid(self, path):
        return self.call(IsPathValid, "is_path_valid", path=path).is_valid

    def costs(self, name="global_costmap"):
        """A costmap as it is now: its cells, their size, and its origin."""
        costmap = self.call(GetCostmap, f"{name}/get_costmap").map
        layout = costmap.metadata
        cells = np.frombuffer(costmap.data, np.uint8).reshape(layout.size_y, layout.size_x)
        return cells, layout.resolution, (layout.origin.position.x, layout.origin.position.y)

    def costs_at(self, points):
        """-1 outside the costmap."""
        cells, cell, origin = self.costs()
        at = np.floor((np.atleast_2d(points) - origin) / round(cell, 6)).astype(int)
        height, width = cells.shape
        return [int(cells[y, x]) if 0 <= x < width and 0 <= y < height else -1 for x, y in at]


class PlannerServer(Stack):
    """planner_server alone, on the wall clock, with a robot that stands where it is put."""

    def start(self, parameters, at=(1, 1)):
        self.place(*at)
        self.server = self.run_server(
            "nav2_planner", "planner_server", "--params-file", self.write(parameters)
        )
        self.step("planner_server", "configure", "activate")

    def place(self, x, y, yaw=0.0):
        self.at = x, y, yaw
        self.static_tf.publish(transform("map", "base_link", *self.at))

    def look(self, world):
        now = self.node.get_clock().now().nanoseconds * 1e-9
        self.scans.publish(scan_message(world.scan(*self.at), now))
