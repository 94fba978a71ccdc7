import numpy as np
import pytest

from harness import DEMO_MAP

from .messages import room
from .planner import DEMO, Planner, Status


@pytest.fixture
def start(ros):
    """Starts a node with these arguments and parameters. It has to exit cleanly after the test."""
    processes = []

    def start_planner(*ros_args, name="/cdt_planner", **parameters):
        # No test but those about time may depend on how busy the machine is.
        processes.append(ros.start_node(*ros_args, **{"max_planning_time": 60} | parameters))
        return Planner(ros, processes[-1], name)

    yield start_planner
    for process in processes:
        assert process.stop() == 0
        assert "panicked" not in process.log()


@pytest.fixture
def demo(start):
    planner = start(map_file=DEMO_MAP)
    planner.plan_until(Status.OK, *DEMO)
    return planner


@pytest.fixture
def empty_room(start):
    return start().use_map(room())


@pytest.fixture
def slow_map(tmp_path):
    """A map file that takes seconds to build: a free strip along the bottom, and noise above."""
    shades = np.where(np.random.default_rng(1).random((1500, 1500)) < 0.04, 0, 254)
    shades[-100:] = 254
    (tmp_path / "slow.pgm").write_bytes(b"P5 1500 1500 255\n" + shades.astype(np.uint8).tobytes())
    (tmp_path / "slow.yaml").write_text(
        "{image: slow.pgm, resolution: 0.05, origin: [0, 0, 0], negate: 0,"
        " occupied_thresh: 0.65, free_thresh: 0.196}"
    )
    return tmp_path / "slow.yaml"
