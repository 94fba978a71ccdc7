"""Asks the planner how large a world is, and where a robot can stand in it."""

import json
import math
import subprocess
from dataclasses import dataclass
from functools import cached_property
from itertools import product
from pathlib import Path

Point = tuple[float, float]

SURROUNDINGS = 5.0  # From a world's obstacles to its boundary.
CLEARANCE = 0.25  # What the robot needs to get about.
ROOMY = 0.5  # The clearance that it starts with, if it can.
STEPS = 20  # Places that are tried, along each side.


@dataclass
class Survey:
    planner: str
    world: Path

    @cached_property
    def bounds(self) -> tuple[Point, Point]:
        """The lower-left and the upper-right corner of the obstacles."""
        (left, bottom), (right, top) = json.loads(self.ask("info", "--json"))["bounds"]
        return (
            (left + SURROUNDINGS, bottom + SURROUNDINGS),
            (right - SURROUNDINGS, top - SURROUNDINGS),
        )

    def free_place(self) -> Point:
        """The place nearest to the origin that is free, and not shut in."""
        (left, bottom), (right, top) = self.bounds
        shares = [(step + 0.5) / STEPS for step in range(STEPS)]
        lattice = product(shares, shares)
        places = [(left + x * (right - left), bottom + y * (top - bottom)) for x, y in lattice]
        places = sorted([(0.0, 0.0), *places], key=lambda place: math.hypot(*place))
        if region := self.large_region(self.free(places, CLEARANCE)):
            return (self.free(region, ROOMY) or region)[0]
        return left - 1.0, bottom - 1.0

    def free(self, places: list[Point], clearance: float) -> list[Point]:
        return self.reached([(place, place) for place in places], clearance)

    def large_region(self, places: list[Point]) -> list[Point]:
        """The first connected group with a quarter of the places in it, or else the largest."""
        enough = len(places) / 4
        largest: list[Point] = []
        while len(largest) < min(enough, len(places)):
            region = self.reached([(places[0], place) for place in places], CLEARANCE)
            largest = max(largest, region, key=len)
            places = [place for place in places[1:] if place not in region]
        return largest

    def reached(self, trips: list[tuple[Point, Point]], clearance: float) -> list[Point]:
        rows = [",".join(map(str, start + goal)) for start, goal in trips]
        table = "\n".join(["start_x,start_y,goal_x,goal_y", *rows])
        flags = ["--queries", "-", "--search", "fast", "--clearance", str(clearance)]
        answers = map(json.loads, self.ask("plan", *flags, table=table).splitlines())
        return [goal for (_, goal), a in zip(trips, answers, strict=True) if a["status"] == "ok"]

    def ask(self, command: str, *flags: str, table: str = "") -> str:
        # Gazebo may yet download what is missing.
        words = [self.planner, command, str(self.world), "--skip-missing", "--ignore-state", *flags]
        done = subprocess.run(words, input=table, capture_output=True, text=True)
        if done.returncode != 0:
            raise ValueError(done.stderr.strip().removeprefix("error: "))
        return done.stdout
