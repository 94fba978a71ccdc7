"""An hour's drive with a laser, in real time and outside CI. DRIVE_SECONDS shortens it."""

import array
import math
import os
import time

import numpy as np
from numpy.typing import NDArray
from rclpy.qos import qos_profile_sensor_data
from sensor_msgs.msg import LaserScan

from .messages import grid, header, transform
from .planner import Status

SECONDS = float(os.environ.get("DRIVE_SECONDS", "3600"))
RATE, RAYS, FAN, REACH, NOISE = 15, 1080, math.radians(270), 25.0, 0.01
HALL, CELL = np.array([60.0, 40.0]), 0.05
LAP_SECONDS = 150  # At about 1 m/s.
PILLARS = np.array([(x, y) for x in range(5, 60, 10) for y in range(5, 40, 10)], float)
PILLAR_RADIUS, CRATE_RADIUS, PERSON_RADIUS = 0.4, 0.5, 0.2
CRATES, PEOPLE = 60, 10
PERIODS = 6

Array = NDArray[np.float64]


def hall() -> NDArray[np.int8]:
    columns, rows = (np.arange(CELL / 2, side, CELL) for side in HALL)
    cells = np.full((len(rows), len(columns)), 100, np.int8)
    cells[1:-1, 1:-1] = 0
    for x, y in PILLARS:
        cells[np.hypot(columns - x, rows[:, None] - y) < PILLAR_RADIUS] = 100
    return cells


def robot_at(seconds: float) -> tuple[Array, float]:
    angle, (a, b) = math.tau * seconds / LAP_SECONDS, 0.45 * HALL
    place = HALL / 2 + (a * math.cos(angle), b * math.sin(angle))
    return place, math.atan2(b * math.cos(angle), -a * math.sin(angle))


def cast(place: Array, angles: Array, centres: Array, radii: Array) -> Array:
    """How far each ray gets before it meets a wall or a disc."""
    rays = np.column_stack([np.cos(angles), np.sin(angles)])
    ranges = ((np.where(rays > 0, HALL - CELL, CELL) - place) / rays).min(axis=1)
    for (x, y), radius in zip(centres - place, radii, strict=True):
        if radius + 0.5 < (distance := math.hypot(x, y)) < REACH:
            along = rays @ (x, y)
            hit = np.flatnonzero(along > math.sqrt(distance**2 - radius**2))
            depth = np.sqrt(np.maximum(along[hit] ** 2 + radius**2 - distance**2, 0))
            ranges[hit] = np.minimum(ranges[hit], along[hit] - depth)
    return ranges


def test_a_long_drive_takes_a_tenth_of_a_core_and_memory_stays_flat(ros, start):
    planner = start(use_scan=True).use_map(grid(hall(), CELL))
    random = np.random.default_rng(1)
    crates, homes = (random.uniform(4, HALL - 4, (count, 2)) for count in (CRATES, PEOPLE))
    radii = np.repeat([PILLAR_RADIUS, CRATE_RADIUS, PERSON_RADIUS], [len(PILLARS), CRATES, PEOPLE])
    fan = np.linspace(-FAN / 2, FAN / 2, RAYS)
    scan = LaserScan(
        angle_min=-FAN / 2, angle_increment=FAN / (RAYS - 1), range_min=0.1, range_max=REACH
    )
    began, used, scans = time.time(), planner.process.cpu_seconds(), round(SECONDS * RATE / PERIODS)
    percents, megabytes, found = [], [], 0
    for tick in range(PERIODS * scans):
        seconds = tick / RATE
        time.sleep(max(0.0, began + seconds - time.time()))
        if tick % (10 * RATE) == 0:
            crates[random.integers(CRATES)] = random.uniform(4, HALL - 4)
        turns = seconds / 3 + np.arange(PEOPLE)
        people = homes + 3 * np.column_stack([np.cos(turns), np.sin(turns)])
        place, yaw = robot_at(seconds)
        ranges = cast(place, fan + yaw, np.vstack([PILLARS, crates, people]), radii)
        ranges = np.where(ranges < REACH, ranges + random.normal(0, NOISE, RAYS), math.inf)
        scan.header, scan.ranges = header("laser", began + seconds), array.array("f", ranges)
        planner.publish("/tf", transform("map", "laser", *place, yaw, began + seconds))
        planner.publish("scan", scan, qos_profile_sensor_data)
        if tick % RATE == 0:
            found += planner.plan(place, HALL - place).status == Status.OK
        if (tick + 1) % scans == 0:
            before, used = used, planner.process.cpu_seconds()
            percents.append(round(100 * (used - before) * RATE / scans, 1))
            megabytes.append(round(planner.process.resident_megabytes(), 1))
            print(
                f"\n{seconds:.0f} s: {percents[-1]}% of a core, {megabytes[-1]} MB, {found} paths"
            )

    assert found > SECONDS / 2
    assert "[WARN]" not in planner.process.log()
    assert max(percents) < 10
    assert max(megabytes[2:]) < 1.05 * megabytes[1]
