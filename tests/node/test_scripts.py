"""scripts/demo and scripts/with-ros, on the executables under test."""

import os
import re
import shutil
import subprocess
from contextlib import ExitStack
from pathlib import Path

from harness import ROOT, claim_domain


def run(script, *arguments, cwd=None, **variables):
    built = str(Path(shutil.which("cdt_planner_node")).parent)
    environment = os.environ | {"CDT_PLANNER_BIN_DIR": built} | variables
    command = [ROOT / "scripts" / script, *arguments]
    return subprocess.run(command, env=environment, cwd=cwd, capture_output=True, text=True)


def test_the_demo_plans_two_routes_and_writes_the_picture(tmp_path):
    demo = run("demo", "two routes.png", cwd=tmp_path)
    assert demo.returncode == 0, demo.stderr
    short, long = map(float, re.findall(r"([\d.]+) m long", demo.stdout))
    assert long > short + 2
    assert (tmp_path / "two routes.png").read_bytes().startswith(b"\x89PNG")


def test_with_ros_keeps_the_callers_domain_stdout_and_exit_status():
    code = "import os, rclpy, cdt_planner.srv; print(os.environ['ROS_DOMAIN_ID']); exit(7)"
    wrapped = run("with-ros", "python3", "-c", code, ROS_DOMAIN_ID="12")
    assert (wrapped.stdout, wrapped.returncode) == ("12\n", 7), wrapped.stderr


def test_runs_at_the_same_time_take_different_domains():
    nested = 'for _ in $(seq 12); do isolate_ros; echo "$ROS_DOMAIN_ID"; done'
    with ExitStack() as cleanup:
        taken = [claim_domain(cleanup) for _ in range(12)]
        command = ["bash", "-c", f"source scripts/lib/ros.sh; {nested}"]
        taken += map(int, subprocess.check_output(command, cwd=ROOT).split())
    assert len(set(taken)) == 24


def test_a_missing_rust_toolchain_is_explained(tmp_path):
    (tmp_path / "cargo").symlink_to(shutil.which("false"))
    wrapped = run("with-ros", "true", PATH=f"{tmp_path}:{os.environ['PATH']}")
    assert wrapped.returncode == 1
    assert "rustup.rs" in wrapped.stderr
