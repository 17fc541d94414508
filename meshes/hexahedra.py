"""The geometry of trilinear hexahedra."""

import numpy as np

from ..arrays import Floats, Ints

CORNERS = np.array(
    [[-1, -1, -1], [1, -1, -1], [1, 1, -1], [-1, 1, -1], [-1, -1, 1], [1, -1, 1], [1, 1, 1], [-1, 1, 1]],
    dtype=float,
)


def shape_values(local: Floats) -> Floats:
    """(points, 8) at local coordinates (points, 3)."""
    return (1 + local[:, None] * CORNERS).prod(axis=2) / 8


def shape_gradients(local: Floats) -> Floats:
    """(points, 8, 3)"""
    factors = 1 + local[:, None] * CORNERS
    return CORNERS * np.roll(factors, 1, axis=2) * np.roll(factors, 2, axis=2) / 8


def jacobians(points: Floats, cells: Ints, local: Floats) -> Floats:
    """(cells, points) determinants."""
    a, b, c = np.einsum("cai,qaj->jcqi", points[cells], shape_gradients(local), optimize=True)
    return (np.cross(a, b) * c).sum(axis=2)


def volumes(points: Floats, cells: Ints) -> Floats:
    return jacobians(points, cells, CORNERS / np.sqrt(3)).sum(axis=1)


def locate(points: Floats, cells: Ints, targets: Floats) -> tuple[Ints, Floats]:
    """The cell that holds each target, or -1, and the weights of its nodes there."""
    from scipy.spatial import KDTree  # slow to load, and a run's output needs only the rest of this module

    corners = points[cells]
    low, high = corners.min(axis=1) - 1e-6, corners.max(axis=1) + 1e-6
    found, weights = np.full(len(targets), -1), np.zeros((len(targets), 8))
    if len(targets) == 0:
        return found, weights
    near = KDTree(targets).query_ball_point((low + high) / 2, (high - low).max(axis=1) / 2, p=np.inf)
    cell = np.repeat(np.arange(len(cells)), [len(hits) for hits in near])
    target = np.concatenate(near).astype(int)
    boxed = np.all((targets[target] >= low[cell]) & (targets[target] <= high[cell]), axis=1)
    cell, target = cell[boxed], target[boxed]
    local = np.zeros((len(cell), 3))
    for _ in range(12):
        misfit = targets[target] - np.einsum("pa,pai->pi", shape_values(local), corners[cell])
        slope = np.einsum("pai,paj->pij", corners[cell], shape_gradients(local))
        local = np.clip(local + np.linalg.solve(slope, misfit[..., None])[..., 0], -1, 1)
    inside = np.linalg.norm(misfit, axis=1) < 1e-4
    found[target[inside]], weights[target[inside]] = cell[inside], shape_values(local[inside])
    return found, weights
