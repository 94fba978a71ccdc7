"""The story of scripts/demo: one running node, one roadmap, two sizes of robot."""

import os
import subprocess
import sys
from pathlib import Path
from typing import Any

import rclpy
from cdt_planner.srv import PlanPath
from rcl_interfaces.srv import SetParameters
from rclpy.node import Node
from rclpy.parameter import Parameter

START, GOAL = (1.5, 2.0), (10.5, 2.0)
SMALL, LARGE = 0.2, 0.45
PATIENCE = 60.0


class Planner:
    """A client of the planner node in one namespace."""

    def __init__(self, namespace: str) -> None:
        self.node = Node("demo", namespace=namespace)
        self.plan_path = self.node.create_client(PlanPath, "cdt_planner/plan_path")
        self.set_parameters = self.node.create_client(SetParameters, "cdt_planner/set_parameters")

    def call(self, client: Any, request: Any) -> Any:
        if client.wait_for_service(PATIENCE):
            future = client.call_async(request)
            rclpy.spin_until_future_complete(self.node, future, timeout_sec=PATIENCE)
            if future.done():
                return future.result()
        sys.exit(f"error: {client.srv_name} did not answer")

    def set_clearance(self, clearance: float) -> None:
        change = Parameter("clearance", value=clearance).to_parameter_msg()
        (result,) = self.call(
            self.set_parameters, SetParameters.Request(parameters=[change])
        ).results
        if not result.successful:
            sys.exit(f"error: {result.reason}")

    def plan(self) -> None:
        request = PlanPath.Request()
        request.start.pose.position.x, request.start.pose.position.y = START
        request.goal.pose.position.x, request.goal.pose.position.y = GOAL
        reply = self.call(self.plan_path, request)
        if reply.status != PlanPath.Response.OK:
            sys.exit(f"error: {reply.message}")
        milliseconds = reply.planning_time.sec * 1e3 + reply.planning_time.nanosec / 1e6
        print(
            f"    clearance {reply.clearance:.2f} m: {reply.length:.2f} m long, "
            f"{len(reply.path.poses)} poses, planned in {milliseconds:.2f} ms",
            flush=True,
        )


def plan_twice(map_file: str) -> None:
    # Two demos at once share a domain, but not a namespace.
    namespace = f"/demo_{os.getpid()}"
    print("Starting the node on the demo map", flush=True)
    arguments = [
        "-r",
        f"__ns:={namespace}",
        "-p",
        f"clearance:={SMALL}",
        "-p",
        "map_file:=demo.yaml",
    ]
    node = subprocess.Popen(
        ["cdt_planner_node", "--ros-args", *arguments], cwd=Path(map_file).parent
    )
    try:
        rclpy.init(args=[])
        planner = Planner(namespace)
        print(f"Planning from {START} to {GOAL}: a small robot takes the short cut", flush=True)
        planner.plan()
        print("Raising the clearance on the running node: a large robot goes round", flush=True)
        planner.set_clearance(LARGE)
        planner.plan()
    finally:
        node.terminate()
        node.wait()
        rclpy.try_shutdown()


def draw(map_file: str, picture: str) -> None:
    """The query file beside the map holds the two requests that the node has just answered."""
    queries = str(Path(map_file).with_suffix(".queries.csv"))
    command = ["cdt-planner", "plan", map_file, "--queries", queries, "--picture", picture]
    if subprocess.run(command, stdout=subprocess.DEVNULL, check=False).returncode != 0:
        sys.exit("error: the picture could not be drawn")
    print(f"Both routes are drawn in {picture}")


if __name__ == "__main__":
    plan_twice(sys.argv[1])
    draw(sys.argv[1], sys.argv[2])
