"""The nearest of a set of points, by trying them all. At the solver's sizes, SciPy would take longer to load."""

import numpy as np

from ..arrays import Floats, Ints
from .compiled import kernel


@kernel
def _search(points: Floats, candidates: Floats, found: Ints) -> None:
    for index in range(len(points)):
        (x, y, z), least = (points[index, 0], points[index, 1], points[index, 2]), np.inf
        for other in range(len(candidates)):
            dx, dy, dz = candidates[other, 0] - x, candidates[other, 1] - y, candidates[other, 2] - z
            squared = dx * dx + dy * dy + dz * dz
            if squared < least:
                least, found[index] = squared, other


def nearest(points: Floats, candidates: Floats) -> Ints:
    """The index of the nearest candidate to each point."""
    found = np.zeros(len(points), dtype=np.int64)
    _search(np.ascontiguousarray(points), np.ascontiguousarray(candidates), found)
    return found
