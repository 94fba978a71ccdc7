"""Drives the cases with our planner and with Nav2's, and prints how often each arrives.

cd tests && python3 -m nav2.arrivals [--planners ...] [--controllers ...] [--cases ...]
"""

import argparse
import contextlib
import io
import sys

import numpy as np
from nav2_msgs.msg import CostmapFilterInfo
from nav_msgs.msg import OccupancyGrid

from node.messages import grid

from .cases import CASES
from .closed_loop import ClosedLoop
from .robot import Trip
from .stack import LATEST, PLUGIN, PURE_PURSUIT

PEERS = {
    "navfn": "nav2_navfn_planner::NavfnPlanner",
    "smac_2d": "nav2_smac_planner::SmacPlanner2D",
    "smac_hybrid": "nav2_smac_planner::SmacPlannerHybrid",
}
PLANNERS = {"ours": PLUGIN} | PEERS
CONTROLLERS = ["pure_pursuit", "mppi"]
# A car's path is planned wider than it can turn, which leaves the controller room to correct.
STEERING_RESERVE = 1.5
# As in the stock parameters from Kilted on.
SOFTENED = 200
KEEPOUT_FILTER = {
    "plugin": "nav2_costmap_2d::KeepoutFilter",
    "filter_info_topic": "/keepout_info",
    "override_lethal_cost": True,
    "lethal_override_cost": SOFTENED,
}


def planner_parameters(case, planner):
    parameters = {"plugin": PLANNERS[planner]}
    if planner != "ours":
        # The limit is on the wall clock, and a peer may have been built without optimisation.
        parameters["max_planning_time"] = 30.0
    if planner == "smac_hybrid":
        # The stock table of 20 m takes long to fill, and is larger than any of the rooms.
        parameters["lookup_table_size"] = 10.0
    if case.turning_radius:
        parameters["minimum_turning_radius"] = STEERING_RESERVE * case.turning_radius
        if planner == "ours":
            parameters["motion_model"] = "dubins"
    return parameters


def controller_parameters(case, controller):
    if controller == "pure_pursuit":
        return {"plugin": PURE_PURSUIT, "use_rotate_to_heading": not case.turning_radius}
    parameters = {"visualize": False, "CostCritic": {"consider_footprint": bool(case.outline)}}
    if case.turning_radius:
        steering = {"min_turning_r": case.turning_radius}
        parameters |= {"motion_model": "Ackermann", "AckermannConstraints": steering, "vx_min": 0.0}
    return parameters


def send_keepout_mask(robot, zone):
    mask = np.zeros_like(robot.world.mapped)
    mask[robot.world.window(*zone)] = 100
    publisher = robot.node.create_publisher
    publisher(OccupancyGrid, "keepout", LATEST).publish(grid(mask, robot.world.cell))
    info = CostmapFilterInfo(filter_mask_topic="/keepout", multiplier=1.0)
    publisher(CostmapFilterInfo, "keepout_info", LATEST).publish(info)


def soften(robot, zone):
    """The filter softens only what is updated, and a map updates all of the costmap."""
    corners = np.reshape(zone, (2, 2)) + np.array([[0.1], [-0.1]])
    robot.until(
        lambda: robot.spin_for(0.3) or robot.costs_at(corners) == [SOFTENED] * 2,
        "the softened zone",
        repeat=lambda: robot.send_map(robot.world),
    )


def drive_case(case, planner, controller) -> list[Trip]:
    body = {"radius": case.radius, "outline": case.outline, "turning_radius": case.turning_radius}
    shape = {"footprint": str(case.outline)} if case.outline else {"robot_radius": case.radius}
    filters = {"filters": ["keepout"], "keepout": KEEPOUT_FILTER} if case.keepout else {}
    trips = []
    with ClosedLoop(case.world(), **body) as robot:
        if case.keepout:
            send_keepout_mask(robot, case.keepout)
        robot.start(
            global_costmap=shape | filters,
            local_costmap=shape,
            planner_server={"GridBased": planner_parameters(case, planner)},
            controller_server={"FollowPath": controller_parameters(case, controller)},
        )
        for start, goal in case.trips:
            robot.place(*start)
            if case.keepout:
                soften(robot, case.keepout)
            trips.append(robot.drive(goal))
            print(f"{planner}, {controller}, from {start}: {trips[-1]}", file=sys.stderr)
    return trips


def arrivals(trips):
    return sum(trip.has_arrived for trip in trips)


def summary(case, trips):
    text = f"{arrivals(trips)} of {len(trips)}"
    if seconds := [trip.seconds for trip in trips if trip.has_arrived]:
        text += f", {np.mean(seconds):.0f} s"
    if case.keepout:
        text += f", {np.mean([trip.length_within(*case.keepout) for trip in trips]):.1f} m inside"
    return text


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    for name, choices in {"planners": PLANNERS, "controllers": CONTROLLERS, "cases": CASES}.items():
        parser.add_argument(f"--{name}", nargs="+", choices=choices, default=list(choices))
    chosen = parser.parse_args()
    print("| Case | Controller |", " | ".join(chosen.planners), "|")
    print("|---|---|" + "--:|" * len(chosen.planners))
    for name in chosen.cases:
        for controller in chosen.controllers:
            # Leaves out the servers' logs.
            with contextlib.redirect_stdout(io.StringIO()):
                runs = [drive_case(CASES[name], planner, controller) for planner in chosen.planners]
            cells = " | ".join(summary(CASES[name], trips) for trips in runs)
            print(f"| {name} | {controller} | {cells} |", flush=True)


if __name__ == "__main__":
    main()
