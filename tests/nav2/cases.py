"""Places where a path that is safe only for a perfect follower does not get the robot there."""

import math
from dataclasses import dataclass

from .world import World

NORTH, WEST, SOUTH = math.pi / 2, math.pi, -math.pi / 2
BOX = [[0.495, 0.335], [-0.495, 0.335], [-0.495, -0.335], [0.495, -0.335]]
CAR = [[0.65, 0.22], [-0.15, 0.22], [-0.15, -0.22], [0.65, -0.22]]


@dataclass
class Case:
    """`room` is the arguments of World.room, and each trip is a start and a goal."""

    room: tuple
    trips: list
    radius: float = 0.22
    outline: list | None = None
    turning_radius: float = 0.0
    keepout: tuple | None = None

    def world(self):
        return World.room(*self.room)


CASES = {
    # A large disc rounds the end of a wall in an empty hall.
    "wall_end": Case(
        radius=0.5,
        room=(8, 7, (3.9, 0, 4.1, 3.5)),
        trips=[
            ((2.5, 2, NORTH), (5.5, 2, SOUTH)),
            ((5.2, 1.5, WEST), (2.8, 2.5, WEST)),
            ((1.5, 3, 0), (5, 1.5, 0)),
        ],
    ),
    # The box takes a door of 1 m off a corridor of 1.2 m.
    "door": Case(
        outline=BOX,
        room=(8, 5, (0, 1.3, 3.5, 1.4), (4.5, 1.3, 8, 1.4)),
        trips=[
            ((1.5, 0.7, 0), (4, 3.5, NORTH)),
            ((6.5, 0.7, WEST), (2.5, 3.2, WEST)),
            ((5.5, 3.2, WEST), (1.5, 0.7, WEST)),
        ],
    ),
    # The box parks 0.1 m beside a wall.
    "parking": Case(
        outline=BOX,
        room=(7, 4),
        trips=[
            ((1.5, 1.5, 0), (4.5, 0.535, 0)),
            ((5.5, 2.5, SOUTH), (3, 0.535, WEST)),
            ((3.5, 2.5, SOUTH), (3.5, 0.535, 0)),
        ],
    ),
    # The box faces the end of a bay of 1 m, in which it cannot turn, or a wall 0.1 m ahead.
    "dead_end": Case(
        outline=BOX,
        room=(7, 5, (5, 0, 7, 2), (5, 3, 7, 5)),
        trips=[
            ((5.8, 2.5, 0), (2.5, 2.5, WEST)),
            ((5.4, 2.5, 0), (3, 1.2, SOUTH)),
            ((2, 0.695, SOUTH), (3, 3.5, NORTH)),
        ],
    ),
    # A car that only drives forwards.
    "car": Case(
        outline=CAR,
        turning_radius=0.6,
        room=(9, 7, (4.4, 0, 4.6, 2.5)),
        trips=[
            ((2, 4, 0), (7, 5, 0)),
            ((2.5, 1.5, NORTH), (6.5, 1.8, SOUTH)),
            ((4, 3.5, 0), (3, 5.5, WEST)),
        ],
    ),
    # A small disc stands 0.6 m inside a keepout zone of 6 m, with the goal on the other side.
    "keepout": Case(
        keepout=(2, 2, 8, 4),
        room=(10, 6),
        trips=[
            ((2.6, 3, 0), (9, 3, 0)),
            ((7.4, 2.9, NORTH), (1, 3, WEST)),
            ((4, 3.4, 0), (8.8, 2.4, 0)),
        ],
    ),
}
