#!/usr/bin/env python3
"""Stands between Nav2's topics and the node, for nav2.launch.xml.

A costmap that sends patches leaves its first map latched, so a late subscriber gets a map without
the doors that have shut since. This node starts with the planner and passes the costmap on, but
asks Nav2 for the present one in place of the latched. It also repeats the path on `plan`.
"""

import contextlib
import time
from array import array
from typing import Any

import rclpy
from nav2_msgs import srv
from nav_msgs.msg import OccupancyGrid, Path
from rclpy.executors import ExternalShutdownException
from rclpy.node import Node
from rclpy.qos import DurabilityPolicy, QoSProfile

LATCHED = QoSProfile(depth=1, durability=DurabilityPolicy.TRANSIENT_LOCAL)
# Seconds in which a costmap's service is discovered after its topic, or answers.
PATIENCE = 2.0
# From Nav2's costs to occupancy: lethal is 100, unknown -1, and the rest is free.
OCCUPANCY = bytes([0] * 254 + [100, 255])


def grid_of(costmap: Any) -> OccupancyGrid:
    grid = OccupancyGrid(header=costmap.header)
    grid.info.width, grid.info.height = costmap.metadata.size_x, costmap.metadata.size_y
    grid.info.resolution, grid.info.origin = costmap.metadata.resolution, costmap.metadata.origin
    grid.data = array("b", bytes(costmap.data).translate(OCCUPANCY))
    return grid


class Bridge(Node):
    def __init__(self) -> None:
        super().__init__("cdt_planner_bridge")
        plan = self.create_publisher(Path, "plan", 1)
        self.create_subscription(Path, "cdt_planner/plan", plan.publish, LATCHED, raw=True)

        self.publisher = self.create_publisher(OccupancyGrid, "cdt_planner/costmap", LATCHED)
        self.create_subscription(
            OccupancyGrid, "global_costmap/costmap", self.receive, LATCHED, raw=True
        )
        # The stand-in for nav2_msgs has no such service.
        service = getattr(srv, "GetCostmap", None)
        self.client = service and self.create_client(service, "global_costmap/get_costmap")
        self.held: bytes | None = None
        self.is_first, self.is_asked = True, False
        self.due = 0.0
        self.create_timer(0.1, self.catch_up)

    def receive(self, grid: bytes) -> None:
        """Only the first can be a latched one."""
        if self.is_first:
            self.held, self.is_first, self.due = grid, False, time.monotonic() + PATIENCE
        else:
            self.held = None
            self.publisher.publish(grid)

    def catch_up(self) -> None:
        if self.held is None:
            return
        is_due = time.monotonic() >= self.due
        if self.client and self.client.service_is_ready():
            if is_due or not self.is_asked:
                self.is_asked, self.due = True, time.monotonic() + PATIENCE
                self.client.call_async(srv.GetCostmap.Request()).add_done_callback(self.replace)
        elif is_due and not self.is_asked:
            self.get_logger().warning("The costmap has no get_costmap, so its latched map is used")
            self.receive(self.held)

    def replace(self, reply: Any) -> None:
        if self.held is not None:
            self.held = None
            self.publisher.publish(grid_of(reply.result().map))


def main() -> None:
    rclpy.init()
    with contextlib.suppress(KeyboardInterrupt, ExternalShutdownException):
        rclpy.spin(Bridge())


if __name__ == "__main__":
    main()
