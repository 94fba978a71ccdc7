"""Brute-force distances, independent of the planner."""

import numpy as np

from .messages import positions

# Poses follow the exact path to within this.
SLACK = 1e-3


def samples(path, step=0.01):
    """Points along the lines between the poses."""
    corners = positions(path)
    along = np.r_[0, np.cumsum(np.linalg.norm(np.diff(corners, axis=0), axis=1))]
    wanted = np.union1d(along, np.arange(0, along[-1], step))
    return np.c_[np.interp(wanted, along, corners[:, 0]), np.interp(wanted, along, corners[:, 1])]


def distance_to_box(path, left, bottom, right, top):
    at = samples(path)
    return np.linalg.norm(at - np.clip(at, (left, bottom), (right, top)), axis=1).min()


def keeps_clear_of_cells(path, blocked, resolution, origin, clearance):
    """Whether the path keeps the clearance from every blocked square and from the grid's edge."""
    reach = int(np.ceil(clearance / resolution)) + 1
    at = (samples(path) - origin) / resolution
    if (at < 0).any() or (at >= blocked.shape[::-1]).any():
        return False
    padded = np.pad(blocked, reach, constant_values=True)
    steps = np.arange(-reach, reach + 1)
    near = at.astype(int)[:, None] + np.stack(np.meshgrid(steps, steps), -1).reshape(-1, 2)
    gaps = np.linalg.norm(at[:, None] - np.clip(at[:, None], near, near + 1), axis=2) * resolution
    hit = padded[near[..., 1] + reach, near[..., 0] + reach]
    return bool((gaps[hit] >= clearance - SLACK).all())
