"""Cuts a step into tasks, and shares them out so that each thread keeps to one region of the specimen.

Data that two cores both touch is slow to pass between them. So a thread gets the elements of a region, and
the nodes that those reach most. No result depends on how they are shared.
"""

from collections.abc import Iterator
from typing import Any

import numpy as np

from ..arrays import Floats, Ints
from ..kernels.packs import STRIDE, WIDTH
from . import steps
from .partition import bisect
from .steps import Loads, Parts

PACKS_PER_TASK = 8  # a few microseconds: short enough to even out the threads, long enough to be worth taking
ROWS_PER_TASK = 64  # of the nodes' lanes

type _Task = tuple[tuple[int, int, int, int], Ints]  # and the nodes that it reaches


def _cut(kind: int, which: int, packs: Any, first: int = 0) -> Iterator[_Task]:
    for start in range(0, len(packs), PACKS_PER_TASK):
        nodes = packs["places"][start : start + PACKS_PER_TASK] // STRIDE
        # A pair of contact is searched whole, with its first task.
        yield (
            (
                kind,
                -1 if kind == steps.CONTACT and start else which,
                first + start,
                first + start + len(nodes),
            ),
            nodes,
        )


def _force_tasks(parts: Parts, loads: Loads) -> Iterator[_Task]:
    tied, starts = len(parts.steel) - 1, parts.surfaces.starts[:, 0]
    if len(parts.ties):
        yield (steps.TIED, tied, 0, len(parts.steel[tied].cells)), parts.ties["hosts"]
    if len(loads.pressed):
        yield (steps.PRESSURE, 0, 0, 1), loads.pressed
    for pair in range(len(starts) - 1):
        yield from _cut(steps.CONTACT, pair, parts.contacts[starts[pair] : starts[pair + 1]], starts[pair])
    yield from _cut(steps.FIRST_BLOCK, 0, parts.first_block.cells)
    for which, block in enumerate(parts.steel[:tied]):
        yield from _cut(steps.STEEL, which, block.cells)
    yield from _cut(steps.MEMBRANE, 0, parts.triangles)
    yield from _cut(steps.HINGES, 0, parts.hinges)


class Tasks:
    """Those of the nodes first, then those of the forces."""

    def __init__(self, parts: Parts, loads: Loads, rows: int) -> None:
        nodes = [
            (steps.NODES, 0, first, min(first + ROWS_PER_TASK, rows))
            for first in range(0, rows, ROWS_PER_TASK)
        ]
        forces, reached = zip(*_force_tasks(parts, loads), strict=True)
        self.all, self._first_force = np.array([*nodes, *forces], steps.TASK), len(nodes)
        self._places = np.array([parts.points[each.ravel(), :2].mean(axis=0) for each in reached])
        # Each block of nodes that a task reaches, and how often.
        tasks = np.repeat(np.arange(len(forces)), [each.size for each in reached])
        blocks = np.concatenate([each.ravel() for each in reached]) // (ROWS_PER_TASK * WIDTH // STRIDE)
        pairs, self._counts = np.unique(tasks * len(nodes) + blocks, return_counts=True)
        self._reaching, self._reached = np.divmod(pairs, len(nodes))

    def share(self, threads: int, costs: Floats) -> tuple[Ints, Ints]:
        """An order of the tasks, and where each thread's stretch of it starts: for nodes, and for forces."""
        of_forces = bisect(self._places, costs[self._first_force :], threads)
        votes = np.zeros((self._first_force, threads), dtype=np.int64)
        np.add.at(votes, (self._reached, of_forces[self._reaching]), self._counts)
        owners = np.append(votes.argmax(axis=1), threads + of_forces)
        order = np.argsort(owners, kind="stable")
        starts = np.searchsorted(owners[order], np.arange(2 * threads + 1))
        return order, np.array([starts[: threads + 1], starts[threads:]])
