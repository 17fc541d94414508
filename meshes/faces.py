"""Faces of hexahedra: who lies on each side, their areas, and the smooth patches that they form."""

import numpy as np

from ..arrays import Floats, Ints

# Each counter-clockwise seen from outside the cell.
CELL_FACES = np.array([[0, 3, 2, 1], [4, 5, 6, 7], [0, 1, 5, 4], [1, 2, 6, 5], [2, 3, 7, 6], [3, 0, 4, 7]])
SHARP = np.cos(np.radians(39))  # two faces that meet at more than this angle belong to different patches


def twins(keys: Ints) -> Ints:
    """For each row, the index of the other row with the same entries in any order, or -1."""
    rows = np.sort(keys, axis=1)
    order = np.lexsort(rows.T)
    same = np.flatnonzero((rows[order[1:]] == rows[order[:-1]]).all(axis=1))
    twin = np.full(len(keys), -1)
    twin[order[same]], twin[order[same + 1]] = order[same + 1], order[same]
    return twin


def area_vectors(points: Floats, faces: Ints) -> Floats:
    return np.cross(points[faces[:, 2]] - points[faces[:, 0]], points[faces[:, 3]] - points[faces[:, 1]]) / 2


def tributary_areas(points: Floats, faces: Ints) -> tuple[Ints, Floats]:
    """The faces' nodes, and the area that each stands for."""
    nodes, corners = np.unique(faces, return_inverse=True)
    areas = np.linalg.norm(area_vectors(points, faces), axis=1)
    return nodes, np.bincount(corners.ravel(), np.repeat(areas / 4, 4)).astype(float)


def adjacent_faces(faces: Ints) -> Ints:
    """(faces, 4): the face across the edge from each corner to the next, or -1."""
    edges = np.stack([faces, np.roll(faces, -1, axis=1)], axis=2).reshape(-1, 2)
    return (twins(edges) // 4).reshape(-1, 4)


def patches(points: Floats, faces: Ints) -> list[Ints]:
    """Split faces at sharp edges, so that a node in a corner can touch two patches at once."""
    from scipy.sparse import coo_array  # slow to load, and the solver needs only the rest of this module
    from scipy.sparse.csgraph import connected_components

    if len(faces) == 0:
        return []
    normals = area_vectors(points, faces)
    normals /= np.linalg.norm(normals, axis=1, keepdims=True)
    across = adjacent_faces(faces)
    first, edge = np.nonzero((across >= 0) & (np.einsum("fi,fei->fe", normals, normals[across]) > SHARP))
    graph = coo_array((np.ones(len(first)), (first, across[first, edge])), shape=(len(faces), len(faces)))
    count, label = connected_components(graph, directed=False)
    return [np.flatnonzero(label == index) for index in range(count)]
