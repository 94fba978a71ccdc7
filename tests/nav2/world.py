"""A floor of cells, as a laser sees it and as a robot runs into it."""

import numpy as np

RAYS = np.linspace(-np.pi, np.pi, 360, endpoint=False)
LASER_RANGE = 12.0


class World:
    """`mapped` is what Nav2 is told. `blocked` also has what has been put there since."""

    def __init__(self, mapped, cell=0.05, origin=(0.0, 0.0)):
        self.mapped, self.cell, self.origin = mapped, cell, np.array(origin)
        self.blocked = mapped == 100
        self.random = np.random.default_rng(1)

    @classmethod
    def room(cls, width, height, *boxes):
        """Walled in. A box is left, bottom, right, top."""
        world = cls(np.full((round(height * 20), round(width * 20)), 100, np.int8))
        world.mapped[2:-2, 2:-2] = 0
        for box in boxes:
            world.mapped[world.window(*box)] = 100
        return cls(world.mapped)

    def window(self, left, bottom, right, top):
        corners = (np.array([(left, bottom), (right, top)]) - self.origin) / self.cell
        (x0, y0), (x1, y1) = np.maximum(corners.round().astype(int), 0)
        return slice(y0, y1), slice(x0, x1)

    def put(self, *box):
        self.blocked[self.window(*box)] = True

    def take(self, *box):
        window = self.window(*box)
        self.blocked[window] = self.mapped[window] == 100

    def blocks(self, points):
        cells = np.floor((points - self.origin) / self.cell).astype(int)
        x, y = np.moveaxis(np.clip(cells, 0, np.array(self.blocked.shape[::-1]) - 1), -1, 0)
        return self.blocked[y, x]

    def distance(self, points, reach=1.0):
        """From the nearest of the points to a blocked cell's square, up to `reach`."""
        points, around = np.atleast_2d(points), reach + self.cell
        rows, columns = self.window(*(points.min(axis=0) - around), *(points.max(axis=0) + around))
        cells = np.argwhere(self.blocked[rows, columns])[:, ::-1] + (columns.start, rows.start)
        apart = np.abs(self.origin + (cells + 0.5) * self.cell - points[:, None]) - self.cell / 2
        return np.hypot(*np.maximum(apart, 0).T).min(initial=reach)

    def scan(self, x, y, yaw):
        """A range for each of RAYS, with 1 cm of noise. A ray that hits nothing ends far away."""
        steps = np.arange(0.02, LASER_RANGE - 0.1, self.cell / 2)
        directions = np.column_stack([np.cos(RAYS + yaw), np.sin(RAYS + yaw)])
        hits = self.blocks((x, y) + directions[:, None] * steps[:, None])
        hits[:, -1] = True
        return steps[hits.argmax(axis=1)] + self.random.normal(0, 0.01, len(RAYS))
