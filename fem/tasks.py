"""Cuts a step into tasks, and shares them out so that each thread keeps to one slice of the specimen.

Data that two cores both touch is slow to pass between them. The nodes are numbered along the specimen, so a
thread gets one run of them, and the elements that lie there. No result depends on how they are shared.
"""

from collections.abc import Iterator
from typing import Any

import numpy as np

from ..arrays import Floats, Ints
from ..kernels.packs import BLOCK, STRIDE, WIDTH
from . import steps
from .elements.embedded import bar_tasks
from .steps import Loads, Parts

PACKS_PER_TASK = 8  # a few microseconds: short enough to even out the threads, long enough to be worth taking

type _Task = tuple[tuple[int, int, int, int], Ints]  # and the nodes that it reaches


def _cut(kind: int, which: int, packs: Any, first: int = 0) -> Iterator[_Task]:
    for start in range(0, len(packs), PACKS_PER_TASK):
        nodes = packs["places"][start : start + PACKS_PER_TASK] // STRIDE
        # The normals of a pair of contact go with its first task.
        own = -1 if kind == steps.CONTACT and start else which
        yield (kind, own, first + start, first + start + len(nodes)), nodes


def _force_tasks(parts: Parts, loads: Loads) -> Iterator[_Task]:
    *steel, web = parts.steel
    if hung := parts.tie_starts[1]:
        yield (steps.WEB, 0, 0, len(web.cells)), parts.ties["node"][:hung]
    for which, bars in enumerate(bar_tasks(len(parts.bars)), 1):
        yield (steps.BARS, which, bars.start, bars.stop), parts.bars["ends"][bars]
    if len(loads.pressed):
        yield (steps.PRESSURE, 0, 0, 1), loads.pressed
    starts = parts.surfaces.starts[:, 0]
    for pair in range(len(starts) - 1):
        yield from _cut(steps.CONTACT, pair, parts.contacts[starts[pair] : starts[pair + 1]], starts[pair])
    yield from _cut(steps.FIRST_BLOCK, 0, parts.first_block.cells)
    for which, block in enumerate(steel):
        yield from _cut(steps.STEEL, which, block.cells)
    yield from _cut(steps.MEMBRANE, 0, parts.triangles)
    yield from _cut(steps.HINGES, 0, parts.hinges)


class Tasks:
    """One of the nodes for each thread, and then those of the forces."""

    def __init__(self, parts: Parts, loads: Loads, rows: int, threads: int) -> None:
        forces, reached = zip(*_force_tasks(parts, loads), strict=True)
        self.all = np.array([*[(steps.NODES, 0, 0, 0)] * threads, *forces], steps.TASK)
        self._rows, self._threads = rows, threads
        places = np.array([nodes.mean() for nodes in reached]) * STRIDE / WIDTH  # in rows
        self._along = np.argsort(places, kind="stable")
        self._places = places[self._along]

    def share(self, costs: Floats) -> tuple[Ints, Ints]:
        """An order of the tasks, and where each thread's stretch of it starts: for nodes, and for forces.

        This also sets the rows of the nodes' tasks.
        """
        threads, costs = self._threads, costs[self._threads :][self._along]
        middles, cuts = np.cumsum(costs) - costs / 2, costs.sum() * np.arange(1, threads) / threads
        blocks = np.rint(np.interp(cuts, middles, self._places) / BLOCK)
        rows = [0, *BLOCK * blocks, self._rows]
        self.all["first"][:threads], self.all["last"][:threads] = rows[:-1], rows[1:]
        owners = np.arange(len(self.all))
        owners[threads + self._along] = threads + np.searchsorted(cuts, middles)
        order = np.argsort(owners, kind="stable")
        starts = np.searchsorted(owners[order], np.arange(2 * threads + 1))
        return order, np.array([starts[: threads + 1], starts[threads:]])
