"""Starts RViz with the planner's map in view: `python3 fit_view.py rviz2 -d CONFIG [ARGUMENT...]`.

RViz cannot fit its view by itself. So this waits for the planner's markers, and gives RViz a copy
of CONFIG with their frame, and with the camera and the grid set to their extent.
"""

import math
import os
import signal
import sys
import tempfile
import time
from pathlib import Path
from typing import Any

import rclpy
import yaml
from rclpy.qos import DurabilityPolicy, QoSProfile
from rclpy.signals import SignalHandlerOptions
from visualization_msgs.msg import Marker, MarkerArray

PATIENCE = 15.0  # s without a map, after which RViz opens at the origin
PANELS = (500, 120)  # Pixels of the window that are not the view.
MARGIN = 1.06
GRID_CELLS = 40  # The most along the map's longer side.


def display(config: Any, kind: str) -> Any:
    displays = config["Visualization Manager"]["Displays"]
    return next(item for item in displays if item["Class"] == f"rviz_default_plugins/{kind}")


def wait_for_walls(topic: str) -> list[Marker]:
    walls: list[Marker] = []

    def keep(array: MarkerArray) -> None:
        # Only a message that begins by deleting all others is sure to hold the whole map.
        if array.markers and array.markers[0].action == Marker.DELETEALL:
            walls[:] = [m for m in array.markers if m.ns == "obstacles" and m.points]

    rclpy.init(signal_handler_options=SignalHandlerOptions.NO)
    node = rclpy.create_node("rviz_view", start_parameter_services=False)
    latched = QoSProfile(depth=10, durability=DurabilityPolicy.TRANSIENT_LOCAL)
    node.create_subscription(MarkerArray, topic, keep, latched)
    deadline = time.monotonic() + PATIENCE
    while not walls and time.monotonic() < deadline:
        rclpy.spin_once(node, timeout_sec=0.2)
    node.destroy_node()
    rclpy.shutdown()
    return walls


def fit(config: Any, walls: list[Marker]) -> None:
    xs = [marker.pose.position.x + point.x for marker in walls for point in marker.points]
    ys = [marker.pose.position.y + point.y for marker in walls for point in marker.points]
    x, y = (min(xs) + max(xs)) / 2, (min(ys) + max(ys)) / 2
    width, height = max(max(xs) - min(xs), 1.0), max(max(ys) - min(ys), 1.0)

    manager, window = config["Visualization Manager"], config["Window Geometry"]
    manager["Global Options"]["Fixed Frame"] = walls[0].header.frame_id
    scale = min((window["Width"] - PANELS[0]) / width, (window["Height"] - PANELS[1]) / height)
    manager["Views"]["Current"].update(X=x, Y=y, Scale=scale / MARGIN)

    extent = max(width, height)
    cell = 10.0 ** math.ceil(math.log10(extent / GRID_CELLS))
    grid = display(config, "Grid")
    grid["Offset"].update(X=cell * round(x / cell), Y=cell * round(y / cell))
    grid.update({"Cell Size": cell, "Plane Cell Count": 2 * math.ceil(extent / cell)})


def main() -> None:
    signal.signal(signal.SIGINT, lambda *_: sys.exit())
    command = sys.argv[1:]
    at = command.index("-d") + 1
    config = yaml.safe_load(Path(command[at]).read_text())
    if walls := wait_for_walls(display(config, "MarkerArray")["Topic"]["Value"]):
        fit(config, walls)
        with tempfile.NamedTemporaryFile(
            "w", prefix="cdt_planner-", suffix=".rviz", delete=False
        ) as copy:
            yaml.safe_dump(config, copy, sort_keys=False)
        command[at] = copy.name
    os.execvp(command[0], command)


if __name__ == "__main__":
    main()
