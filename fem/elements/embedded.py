"""Nodes that move with the cells around them, and the reinforcing bars between such nodes."""

import math
from typing import Any

import numpy as np

from ...arrays import Floats, Ints
from ...kernels.compiled import kernel, routine
from ...kernels.tensors import Vec, add, add_scaled, dot, scale, subtract
from ...kernels.transfer import STIFFNESS_UNIT, add_to_row, add_to_sum, quanta, row
from ...materials.steel_curves import MODULUS

BARS_PER_TASK = 32  # few enough to lie in one thread's slice
TIE = np.dtype([("node", np.int64), ("hosts", np.int64, 8), ("weights", np.float64, 8)])
BAR = np.dtype(
    [
        ("ends", np.int64, 2),
        *((name, np.float64) for name in ("length", "stiffness", "strength", "stretch", "tension", "work")),
    ]
)


def bar_tasks(count: int) -> list[slice]:
    return [slice(first, min(first + BARS_PER_TASK, count)) for first in range(0, count, BARS_PER_TASK)]


def make_ties(nodes: Ints, hosts: Ints, weights: Floats, ends: Ints) -> tuple[Any, Ints]:
    """In groups, and where each starts: the ties that no bar `ends` at, and then those of each task of bars.

    Two tasks may list one tie. They then give its node the same displacement, and each passes on its own force.
    """
    ties = np.zeros(len(nodes), TIE)
    ties["node"], ties["hosts"], ties["weights"] = nodes, hosts, weights
    tasks = (ends[task] for task in bar_tasks(len(ends)))
    groups = [ties[~np.isin(nodes, ends)], *(ties[np.isin(nodes, task)] for task in tasks)]
    return np.concatenate(groups), np.cumsum([0, *map(len, groups)])


def make_bars(points: Floats, ends: Ints, areas: Floats, yield_strengths: Floats) -> Any:
    bars = np.zeros(len(ends), BAR)
    bars["ends"], bars["strength"] = ends, areas * yield_strengths
    bars["length"] = np.linalg.norm(points[ends[:, 1]] - points[ends[:, 0]], axis=1)
    bars["stiffness"] = MODULUS * areas / bars["length"]
    return bars


@routine
def follow_hosts(ties: Any, u: Floats) -> None:
    for tie in ties:
        moved = Vec(0.0, 0.0, 0.0)
        for corner in range(8):
            moved = add_scaled(moved, tie.weights[corner], row(u, tie.hosts[corner]))
        u[tie.node, 0], u[tie.node, 1], u[tie.node, 2] = moved


@routine
def pass_sums_to_hosts(ties: Any, sums: Any) -> None:
    for tie in ties:
        passed = scale(1 / quanta(sums), row(sums, tie.node))
        add_to_sum(sums, tie.node, -1.0, passed)
        for corner in range(8):
            add_to_sum(sums, tie.hosts[corner], tie.weights[corner], passed)


@kernel
def pass_to_hosts(ties: Any, values: Floats) -> None:
    for tie in ties:
        passed = row(values, tie.node)
        add_to_row(values, tie.node, -1.0, passed)
        for corner in range(8):
            add_to_row(values, tie.hosts[corner], tie.weights[corner], passed)


@routine
def add_bar_stiffness(bars: Any, total: Any) -> None:
    for bar in bars:
        for end in bar.ends:
            add_to_sum(total, end, 2 * bar.stiffness / STIFFNESS_UNIT, Vec(1.0, 1.0, 1.0))


@routine
def add_bar_forces(bars: Any, points: Floats, u: Floats, force: Floats) -> None:
    """Elastic and perfectly plastic, in tension and compression."""
    for bar in bars:
        start, end = bar.ends[0], bar.ends[1]
        chord = add(subtract(row(points, end), row(points, start)), subtract(row(u, end), row(u, start)))
        length = math.sqrt(dot(chord, chord))
        increment = length - bar.length - bar.stretch
        tension = min(max(bar.tension + bar.stiffness * increment, -bar.strength), bar.strength)
        bar.work += 0.5 * (tension + bar.tension) * increment
        bar.stretch, bar.tension = length - bar.length, tension
        add_to_sum(force, end, tension / length, chord)
        add_to_sum(force, start, -tension / length, chord)
