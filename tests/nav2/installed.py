"""Finds Nav2, and builds the plugin against it unless the sourced workspace has it."""

import functools
import os
import subprocess
import sys

import pytest
from ament_index_python import get_packages_with_prefixes, has_resource

from harness import ROOT


def skip_without_nav2(*packages):
    """For the top of a module, before it imports what only a real Nav2 has."""
    needed = {"nav2_bringup", "nav2_planner", *packages}
    if missing := ", ".join(sorted(needed - get_packages_with_prefixes().keys())):
        pytest.skip(
            f"Nav2 is not installed: source a ROS 2 with {missing} to test the plugin in it",
            allow_module_level=True,
        )


@functools.cache
def environment_with_plugin():
    """The variables under which planner_server finds the plugin."""
    if has_resource("nav2_core__pluginlib__plugin", "cdt_planner"):
        return {}
    prefix, build = ROOT / ".setup/plugin", ROOT / ".setup/plugin.build"
    options = {
        "BUILD_TESTING": "OFF",
        "CMAKE_COMPILE_WARNING_AS_ERROR": "ON",
        "CMAKE_INSTALL_PREFIX": prefix,
        "Python3_EXECUTABLE": sys.executable,
        "CDT_PLANNER_NODE": "OFF",
        "CDT_PLANNER_PROFILE": os.environ.get("CDT_PLANNER_PROFILE", "release"),
        "CDT_PLANNER_TARGET_DIR": os.environ.get("CARGO_TARGET_DIR", ROOT / "target"),
    }
    definitions = [f"-D{name}={value}" for name, value in options.items()]
    subprocess.run(["cmake", "-S", ROOT, "-B", build, *definitions], check=True)
    jobs = str(os.cpu_count())
    subprocess.run(["cmake", "--build", build, "-j", jobs, "--target", "install"], check=True)
    return {"AMENT_PREFIX_PATH": f"{prefix}:{os.environ['AMENT_PREFIX_PATH']}"}
