"""Times the plugin beside Nav2's planners, all in one real planner_server.

    cd tests && python3 -m nav2.benchmark MAP.yaml TRIPS.csv [--turning-radius R [--reverse]]

Both must be optimised builds. TRIPS has the columns start_x, start_y, goal_x and goal_y, and for a
vehicle start_yaw and goal_yaw. A round robot plans several times along each trip, while its laser
marks and clears noise and passers-by, and is compared with NavFn and Smac 2D. A vehicle plans each
trip once, and is compared with Smac Hybrid. Times are planner_server's own `planning_time`.
"""

import argparse
import csv
from collections import Counter, defaultdict
from statistics import median

import numpy as np
from nav_msgs.msg import OccupancyGrid

from node.messages import positions, seconds_of

from .stack import INSCRIBED, LATEST, PLUGIN, PlannerServer, stock_parameters
from .world import World

PLAIN = {"plugin": PLUGIN, "preferred_clearance": 0.0, "margin_detour": 0.0, "unknown_weight": 1.0}
STEPS = 4
# Smac 2D may stop anywhere within its tolerance, even where the goal is free.
NEAR_ENOUGH = 0.35


def round_planners(_):
    smac = {"max_planning_time": 5.0, "max_iterations": -1, "tolerance": 0.25}
    return {
        "Ours": {"plugin": PLUGIN, "max_planning_time": 30.0},
        "OursPlain": PLAIN | {"max_planning_time": 30.0},
        "NavFn": {"plugin": "nav2_navfn_planner::NavfnPlanner", "tolerance": 0.25},
        "Smac2D": {"plugin": "nav2_smac_planner::SmacPlanner2D"} | smac,
    }


def vehicle_planners(arguments):
    shared = {"minimum_turning_radius": arguments.turning_radius, "max_planning_time": 5.0}
    shared |= {"tolerance": 0.0, "reverse_penalty": 2.0, "allow_unknown": False}
    ours = {"motion_model": "reeds_shepp" if arguments.reverse else "dubins"}
    ours |= {"allow_reversing": arguments.reverse}
    smac = {"motion_model_for_search": "REEDS_SHEPP" if arguments.reverse else "DUBIN"}
    return {
        "Ours": {"plugin": PLUGIN} | shared | ours,
        "OursPlain": PLAIN | shared | ours,
        "SmacHybrid": {"plugin": "nav2_smac_planner::SmacPlannerHybrid"} | shared | smac,
    }


def length_of(points):
    return np.hypot(*np.diff(points, axis=0).T).sum()


class Bench(PlannerServer):
    def open(self, arguments, planners):
        self.planners, self.rounds = list(planners), []
        self.radius, self.collisions = arguments.radius, Counter()
        self.stretch, self.failures = defaultdict(list), defaultdict(Counter)
        maps = self.record(OccupancyGrid, "map", LATEST)
        self.run_server("nav2_map_server", "map_server", "-p", f"yaml_filename:={arguments.map}")
        self.step("map_server", "configure", "activate")
        [grid] = self.wait(lambda: maps, "the map")
        cells = np.frombuffer(grid.data, np.int8).reshape(grid.info.height, grid.info.width)
        corner = grid.info.origin.position
        self.world = World(cells, grid.info.resolution, (corner.x, corner.y))

        costmap = {"update_frequency": 5.0, "publish_frequency": 0.0}
        costmap |= {"robot_radius": arguments.radius, "footprint": arguments.footprint}
        # Plans at the distance from walls that another planner has kept.
        matched = PLAIN | {"route_switch_gain": 0.0, "simplify": 0.0, "max_planning_time": 30.0}
        planners = planners | {"Matched": matched}
        server = planners | {"planner_plugins": list(planners), "expected_planner_frequency": 0.01}
        self.start(stock_parameters(global_costmap=costmap, planner_server=server))
        self.wait(lambda: INSCRIBED in self.costs()[0], "the costmap", deadline=300)

    def ask_all(self, start, goal):
        """One request to each planner, in an order that rotates. Returns their paths."""
        turn, answers = len(self.rounds) % len(self.planners), {}
        for name in self.planners[turn:] + self.planners[:turn]:
            result = self.plan(start, goal, name)
            points = positions(result.path)
            if result.error_code == 0 and np.hypot(*(points[-1] - goal[:2])) < NEAR_ENOUGH:
                answers[name] = seconds_of(result.planning_time), points
            else:
                self.failures[name][result.error_code or "short of the goal"] += 1
        self.rounds.append({name: (time, length_of(p)) for name, (time, p) in answers.items()})
        return {name: points for name, (_, points) in answers.items()}

    def sense(self, at):
        """Moves the robot, and lets it see three passers-by."""
        self.place(*at)
        bearings = self.world.random.uniform(-np.pi, np.pi, 3)
        people = at[:2] + 1.8 * np.column_stack([np.cos(bearings), np.sin(bearings)])
        boxes = [(*(person - 0.15), *(person + 0.15)) for person in people]
        for box in boxes:
            self.world.put(*box)
        self.spin_for(0.1)
        self.look(self.world)
        self.spin_for(0.5)
        for box in boxes:
            self.world.take(*box)

    def drive(self, start, goal):
        way = positions(self.plan(start, goal, "Matched").path)
        for step in range(STEPS if len(way) else 0):
            # Half a metre on each time, as with Nav2's stock trees and speed.
            at = np.array([*way[min(10 * step, len(way) - 1)], 0.0])
            self.sense(at)
            paths = self.ask_all(at, goal)
            if step == 0:
                self.match(paths)

    def steer(self, start, goal):
        for name, points in self.ask_all(start, goal).items():
            self.collisions[name] += int(self.world.distance(points) < self.radius)

    def match(self, paths):
        cells, cell, origin = self.costs()
        costmap = World(np.where(cells == 254, np.int8(100), np.int8(0)), round(cell, 6), origin)
        for name, points in paths.items():
            if not name.startswith("Ours"):
                kept = float(costmap.distance(points))
                self.set_parameters("planner_server", **{"Matched.clearance": kept})
                ours = positions(self.plan((*points[0], 0), (*points[-1], 0), "Matched").path)
                self.stretch[name].append(
                    length_of(ours) / length_of(points) if len(ours) else np.inf
                )
        self.set_parameters("planner_server", **{"Matched.clearance": -1.0})

    def report(self):
        for name in self.planners:
            times = [1e3 * answers[name][0] for answers in self.rounds if name in answers]
            print(f"{name}: solved {len(times)} of {len(self.rounds)}", dict(self.failures[name]))
            if times:
                print(f"  median {median(times):.2f} ms, 90% {np.percentile(times, 90):.2f} ms")
            for ours in () if name.startswith("Ours") else ("Ours", "OursPlain"):
                both = [(r[name], r[ours]) for r in self.rounds if name in r and ours in r]
                if both:
                    speed = median(a[0] for a, _ in both) / median(b[0] for _, b in both)
                    length = median(b[1] / a[1] for a, b in both)
                    print(f"  {ours}, where both solve: {speed:.1f} times as fast", end=", ")
                    print(f"{length:.3f} as long")
            if stretch := self.stretch[name]:
                print(f"  at its distance from walls: {median(stretch):.3f} as long", end=", ")
                print(f"at most {max(stretch):.3f}")


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("map")
    parser.add_argument("trips")
    parser.add_argument("--count", type=int, default=20, help="how many of the trips")
    parser.add_argument("--radius", type=float, default=0.22)
    parser.add_argument("--footprint", default="[]")
    parser.add_argument("--turning-radius", type=float, help="compare with Smac Hybrid")
    parser.add_argument("--reverse", action="store_true")
    arguments = parser.parse_args()
    with open(arguments.trips) as file:
        rows = list(csv.DictReader(file))
    columns = [[f"{end}_{axis}" for axis in ("x", "y", "yaw")] for end in ("start", "goal")]
    trips = np.array([[[float(row.get(c) or 0) for c in end] for end in columns] for row in rows])

    is_vehicle = bool(arguments.turning_radius)
    with Bench() as bench:
        bench.open(arguments, (vehicle_planners if is_vehicle else round_planners)(arguments))
        if not is_vehicle:
            trips = [trip for trip in trips if bench.world.distance(trip[:, :2]) > 0.35]
        # A planner's first request builds its roadmap or its tables.
        bench.ask_all(*trips[0])
        first = {name: f"{1e3 * time:.0f} ms" for name, (time, _) in bench.rounds.pop().items()}
        bench.failures.clear()
        for trip in trips[: arguments.count]:
            (bench.steer if is_vehicle else bench.drive)(*trip)
    print("First request:", first)
    bench.report()
    if is_vehicle and arguments.footprint == "[]":
        print("Paths on which the robot overlaps a blocked cell:", dict(bench.collisions))


if __name__ == "__main__":
    main()
