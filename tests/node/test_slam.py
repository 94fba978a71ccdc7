"""Replays mapping: a map is revealed piece by piece while a client plans without pause."""

import re
import warnings

import numpy as np

from harness import LATCHED, ROOT

from .messages import grid, patch
from .oracle import keeps_clear_of_cells
from .planner import Status

REAL_MAP = ROOT.parent / "shared/maps/willow/willow-2010-02-18-0.10.pgm"
RESOLUTION, CLEARANCE, STEPS = 0.1, 0.2, 24


def true_cells(random):
    if REAL_MAP.exists():
        data = REAL_MAP.read_bytes()
        width, height = map(int, re.sub(rb"#.*", b"", data[:200]).split()[1:3])
        shades = np.frombuffer(data[-width * height :], np.uint8).reshape(height, width)[::-1]
        return np.select([shades > 230, shades < 90], [0, 100], -1).astype(np.int8)
    warnings.warn(f"{REAL_MAP} is absent: replaying a generated map instead", stacklevel=1)
    return (100 * np.kron(random.random((100, 100)) < 0.15, np.ones((6, 6)))).astype(np.int8)


def reveal(truth, random):
    """Grids as (cells, origin), which grow in every direction, with false readings that vanish."""
    centre = np.array(truth.shape) // 2
    rows, columns = np.indices(truth.shape)
    for step in range(STEPS):
        radius = 60 + step * 10
        seen = np.where(np.hypot(rows - centre[0], columns - centre[1]) < radius, truth, -1)
        seen[(seen == 0) & (random.random(truth.shape) < 0.0005)] = 100
        # Like a SLAM node's, the grid is resized only now and then.
        low = np.maximum(centre - (radius // 40 + 1) * 40, 0)
        high = centre + (radius // 40 + 1) * 40
        yield seen[low[0] : high[0], low[1] : high[1]], low[::-1] * RESOLUTION


def test_every_request_is_answered_and_every_path_is_safe_on_its_map(ros, start):
    random = np.random.default_rng(6)
    planner = start(clearance=CLEARANCE, tolerance=1.0)
    maps, paths = [], 0

    for step, (cells, origin) in enumerate(reveal(true_cells(random), random)):
        # A path's frame tells which grid it was planned on. Every other grid keeps the frame, so
        # that it is applied as an edit, and then either of the two may be the one.
        frame = f"map{step // 2}"
        previous = maps[-1] if maps else None
        if step % 4 == 1 and previous[1].shape == cells.shape:
            update = patch(0, 0, cells)
            update.header.frame_id = frame
            planner.publish("map_updates", update)
        else:
            planner.publish("map", grid(cells, RESOLUTION, (*origin, 0), frame), LATCHED)
        maps.append((frame, cells, origin))
        free = (np.argwhere(cells == 0)[:, ::-1] + 0.5) * RESOLUTION + origin

        def plan_some(free=free, frame=frame):
            nonlocal paths
            futures = [planner.ask(*random.choice(free, 2)) for _ in range(12)]
            replies = [ros.result(future) for future in futures]
            for reply in replies:
                assert reply.status not in (Status.INVALID_REQUEST, Status.TIMEOUT), reply.message
                if reply.status == Status.OK:
                    paths += 1
                    assert any(
                        keeps_clear_of_cells(reply.path, known != 0, RESOLUTION, corner, CLEARANCE)
                        for name, known, corner in maps
                        if name == reply.path.header.frame_id
                    )
            return replies[-1].path.header.frame_id == frame

        ros.wait(plan_some, "the new grid")

    assert paths > 2 * STEPS
    assert "Refused map:" not in planner.process.log()
