"""What CMake says where the package, or a part of it, cannot be built."""

import os
import subprocess

import pytest

from harness import ROOT


def configure(folder, cargo_says, distribution):
    """Returns whether it worked, and the messages on one line."""
    cargo = folder / "bin/cargo"
    cargo.parent.mkdir()
    cargo.write_text(f"#!/bin/sh\necho '{cargo_says}'\n")
    cargo.chmod(0o755)
    (folder / "CMakeLists.txt").write_text(
        "cmake_minimum_required(VERSION 3.21)\nproject(cdt_planner NONE)\n"
        f'option(CDT_PLANNER_NODE "" ON)\ninclude("{ROOT}/cmake/programs.cmake")\n'
    )
    environment = os.environ | {"CARGO_HOME": str(folder), "ROS_DISTRO": distribution}
    command = ["cmake", "-S", folder, "-B", folder / "build"]
    done = subprocess.run(command, env=environment, capture_output=True, text=True)
    return done.returncode == 0, " ".join(done.stderr.split())


@pytest.mark.parametrize(
    ("cargo_says", "cause"), [("cargo 1.75.0", "is 1.75.0"), ("", "no cargo works")]
)
def test_too_old_a_rust_is_refused_with_the_cure(tmp_path, cargo_says, cause):
    worked, message = configure(tmp_path, cargo_says, "jazzy")
    assert not worked
    assert cause in message and "https://rustup.rs" in message


def test_kilted_gets_all_but_the_node_and_is_told_why(tmp_path):
    worked, message = configure(tmp_path, "cargo 1.100.0 (0123abc 2030-01-01)", "kilted")
    assert worked
    assert "cdt_planner_node is not built: it and r2r" in message and "'kilted'" in message
