"""Floods, huge maps, and the middleware's set-up."""

import signal
import sys
from pathlib import Path

import numpy as np
import pytest

from harness import ROOT

from .messages import floor, grid, room
from .planner import Planner, Status

FLOOD = """
import os
from harness import Ros
from node.planner import Planner
ros = Ros(int(os.environ["ROS_DOMAIN_ID"]))
planner = Planner(ros)
planner.plan(goal=(1.1, 3))
futures = [planner.ask(goal=(101, 3)) for _ in range(300)]
ros.wait(futures[0].done)
print("asked", flush=True)
ros.spin_for(600)
"""


@pytest.fixture
def capped(ros):
    """A node that may take 1 GB."""
    process = ros.run("prlimit", f"--data={1 << 30}", "cdt_planner_node")
    planner = Planner(ros, process)
    planner.set(max_planning_time=60)
    return planner


def test_long_paths_for_a_client_that_has_stopped_are_bounded_in_bytes(ros, capped):
    capped.use_map(room(size=(110, 6))).set(pose_spacing=0.001)
    ros.environment["PYTHONPATH"] += f":{ROOT / 'tests'}"
    client = ros.run(sys.executable, "-c", FLOOD)
    ros.wait(lambda: "asked" in client.log())
    client.popen.send_signal(signal.SIGSTOP)
    try:
        report = capped.diagnostics(lambda report: int(report["queries"]) > 300)
    finally:
        client.stop(signal.SIGKILL)
    assert int(report["failed_queries"]) > 100
    assert capped.plan(goal=(1.1, 3)).status == Status.OK


def test_a_grid_that_needs_too_much_memory_is_refused_and_the_last_good_one_stays(capped):
    capped.use_map(grid(floor(100)))
    capped.publish("map", grid(np.tile([[100, 0], [0, 0]], (950, 950))))
    capped.expect_output("Refused map", "max_memory")
    assert capped.plan().status == Status.NO_PATH


@pytest.mark.parametrize("has_own", [False, True])
def test_the_shipped_fast_dds_profile_is_loaded_unless_the_user_has_one(ros, start, has_own):
    if "fastrtps" not in ros.environment.get("RMW_IMPLEMENTATION", "fastrtps"):
        pytest.skip("the middleware is not Fast DDS")
    own, name = ros.folder / "own.xml", "FASTRTPS_DEFAULT_PROFILES_FILE"
    own.write_text('<profiles><participant profile_name="own"><rtps/></participant></profiles>')
    ros.environment = {key: value for key, value in ros.environment.items() if "FAST" not in key}
    ros.environment |= {name: str(own)} if has_own else {}
    process = start().process
    entries = Path(f"/proc/{process.popen.pid}/environ").read_text().split("\0")[:-1]
    variables = dict(entry.split("=", 1) for entry in entries)
    assert (variables[name] == str(own)) == has_own
    assert Path(variables[name]).exists() == has_own, "only its own copy is removed"
    assert ("RMW_FASTRTPS_USE_QOS_FROM_XML" in variables) != has_own
    assert "XML" not in process.log(), "Fast DDS complains of a profile that it cannot read"
