"""Runs `gz sim` on a copy of any world that has the robot in it, so that Reset keeps the robot."""

import argparse
import os
import shlex
import signal
import subprocess
import sys
import tempfile
from pathlib import Path

from staging import stage
from survey import Survey


def arguments() -> argparse.Namespace:
    def coordinate(text: str) -> float | None:
        return float(text) if text else None

    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("world", type=Path)
    parser.add_argument("--robot", type=Path, default=Path(__file__).with_name("robot.sdf"))
    parser.add_argument("--planner", default="cdt-planner", help="the command-line tool")
    parser.add_argument("--x", type=coordinate, help="empty picks a free place")
    parser.add_argument("--y", type=coordinate)
    parser.add_argument("--options", type=shlex.split, default="-r", help="options of gz sim")
    return parser.parse_args()


def resource_path(world: Path) -> str:
    """Where the planner looks for models, so that Gazebo finds the same ones."""
    given = [os.environ.get(name) for name in ("GZ_SIM_RESOURCE_PATH", "GAZEBO_MODEL_PATH")]
    beside = [world.parent, world.parent / "models"]
    further = [world.parent / path for path in ("../models", "..", "../..")]
    folders = [*beside, *filter(None, given), *further, Path.home() / ".gazebo/models"]
    return os.pathsep.join(map(str, folders))


def main() -> int:
    given = arguments()
    world = given.world.expanduser().absolute()
    text = stage(world, given.robot.absolute(), Survey(given.planner, world), given.x, given.y)
    with tempfile.NamedTemporaryFile("w", encoding="utf-8", prefix="world-", suffix=".sdf") as copy:
        copy.write(text)
        copy.flush()
        environment = os.environ | {"GZ_SIM_RESOURCE_PATH": resource_path(world)}
        gazebo = subprocess.Popen(["gz", "sim", *given.options, copy.name], env=environment)
        for number in (signal.SIGINT, signal.SIGTERM):
            signal.signal(number, lambda *_: gazebo.send_signal(signal.SIGINT))
        return gazebo.wait()


if __name__ == "__main__":
    try:
        sys.exit(main())
    except (OSError, ValueError) as error:
        sys.exit(f"error: {error}")
