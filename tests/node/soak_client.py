"""A client in the soak: plans for some seconds, and fails on a lost reply or an unsafe path."""

import os
import sys
import time

import numpy as np

from harness import Ros

from .actions import Action
from .oracle import keeps_clear_of_cells
from .planner import Planner, Status

RESOLUTION = 0.1
# These cells are blocked in every map of the soak, whatever else comes and goes.
PILLARS = np.kron(np.random.default_rng(0).random((40, 40)) < 0.1, np.ones((5, 5))).astype(bool)
LEAST_CLEARANCE = 0.05


def random_places(random):
    return [tuple(place) for place in random.uniform(0.5, 19.5, (2, 2))]


def check_path(path, clearance):
    assert not path.poses or keeps_clear_of_cells(path, PILLARS, RESOLUTION, (0, 0), clearance)


def check_reply(reply):
    assert reply.status <= Status.GOAL_BLOCKED, reply.message
    check_path(reply.path, reply.clearance)


def main(seconds, pause):
    random, end = np.random.default_rng(os.getpid()), time.monotonic() + seconds
    with Ros(int(os.environ["ROS_DOMAIN_ID"])) as ros:
        planner, action = Planner(ros), Action(ros)
        print("asking", flush=True)
        while time.monotonic() < end:
            futures = [planner.ask(*random_places(random)) for _ in range(4)]
            check_path(action.run(*random_places(random)).result.path, LEAST_CLEARANCE)
            for future in futures:
                check_reply(ros.result(future))
            ros.spin_for(pause)


if __name__ == "__main__":
    main(*map(float, sys.argv[1:]))
