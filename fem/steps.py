"""The one kernel that takes time steps. Every thread of a run is inside it, taking tasks off a board."""

from typing import Any, NamedTuple

import numpy as np

from ..arrays import Floats, Ints
from ..kernels.compiled import inline, kernel
from ..kernels.lanes import load, total
from ..kernels.team import finish, idle, nanoseconds, post, read, take, wait_for_all
from ..kernels.tensors import Vec
from ..kernels.transfer import add_to_sum
from ..materials.steel import Steel
from .contact.forces import add_contact_forces, add_contact_stiffness
from .contact.search import Surfaces, search
from .elements.embedded import add_bar_forces, add_bar_stiffness, follow_hosts, pass_sums_to_hosts
from .elements.fused import Cells, add_cell_forces, add_stiffness
from .elements.hinges import add_hinge_forces
from .elements.membrane import add_membrane_forces
from .motion import Motion, change_speed, collect_sums, move_nodes, weigh_nodes
from .sway import BEFORE, NOW, Sway

# The kinds of task. TIED is all that hangs on other nodes: the bars, and the cells of the last block of steel.
NODES, FIRST_BLOCK, STEEL, TIED, MEMBRANE, HINGES, CONTACT, PRESSURE = range(8)
TASK = np.dtype([(name, np.int64) for name in ("kind", "which", "first", "last")])
# What a phase of a step does, as bits.
MOVE, COLLECT, AS_STIFFNESS, WEIGH, NEW_SPEED, RESIST, AUDIT, NO_CELLS, SEARCH, STIFFEN = (
    1 << bit for bit in range(10)
)
PHASE = np.dtype([("does", np.int64), ("pressure", np.float64)])
# What each task finds at an audit. They are added up in the order of the tasks, whichever thread did them.
INTERNAL, HOURGLASS, CONTACT_WORK, ADDED, KINETIC, DAMPED = range(6)
MOMENTA, MODE_FORCES, TALLIES = 6, 9, 16  # three each, the second at every step; a task has whole cache lines
VELOCITY, KEPT, GAIN = range(3)  # in `Loads.jack`
CURRENT, DISMISSED = 0, 1  # in `Team.orders`


class Parts(NamedTuple):
    """All that resists the motion. A specimen that lacks a part has an empty one, so one kernel serves all."""

    first_block: Cells  # of any law
    steel: tuple[Cells, ...]
    sheet: Steel
    triangles: Any
    sheet_states: Any
    hinges: Any
    ties: Any
    bars: Any
    contacts: Any
    surfaces: Surfaces
    points: Floats


class Loads(NamedTuple):
    jack: Floats  # its velocity, and its last change: the share that was kept, and the gain on that
    sway: Sway
    pressed: Ints
    shares: Floats  # of the transverse load, at the pressed nodes


class Team(NamedTuple):
    tasks: Any
    order: Ints  # in which the tasks are offered
    stretches: Ints  # where each thread's part of that starts: one row for the nodes, one for the forces
    phases: Any
    orders: Ints
    board: Ints
    sums: Any  # the forces that each thread has added
    tallies: Floats  # by task
    spent: Ints  # nanoseconds, by thread and task
    clocks: Ints  # room for each thread to read the clock


@inline
def _resist(parts: Parts, loads: Loads, task: Any, phase: Any, u: Any, sums: Any) -> None:
    kind, first, last, auditing = task.kind, task.first, task.last, phase.does & AUDIT != 0
    cells = first if phase.does & NO_CELLS else last
    if kind == FIRST_BLOCK:
        add_cell_forces(parts.first_block, first, cells, auditing, u, sums)
    elif kind in (STEEL, TIED):
        if kind == TIED:
            follow_hosts(parts.ties, u)
        add_cell_forces(parts.steel[task.which], first, cells, auditing, u, sums)
        if kind == TIED:
            add_bar_forces(parts.bars, parts.points, u, sums)
            pass_sums_to_hosts(parts.ties, sums)
    elif kind == MEMBRANE:
        add_membrane_forces(
            parts.sheet, parts.triangles[first:last], parts.sheet_states[first:last], auditing, u, sums
        )
    elif kind == HINGES:
        add_hinge_forces(parts.hinges[first:last], auditing, u, sums)
    elif kind == CONTACT:
        add_contact_forces(parts.contacts[first:last], u, sums)
    elif phase.pressure != 0:
        for index, node in enumerate(loads.pressed):
            add_to_sum(sums, node, phase.pressure * loads.shares[index], Vec(0.0, 0.0, 1.0))


@inline
def _audit_packs(elements: Any, audits: Any, sums: Any) -> float:
    add_stiffness(elements, audits, sums)
    done = 0.0
    for audit in audits:
        done += total(load(audit.work, 0))
    return done


@inline
def _audit_cells(cells: Any, audits: Any, sums: Any, tally: Floats) -> None:
    tally[INTERNAL], tally[HOURGLASS] = _audit_packs(cells, audits, sums), 0.0
    for audit in audits:
        tally[HOURGLASS] += total(load(audit.hourglass_work, 0))


@inline
def _stiffen(parts: Parts, task: Any, sums: Any, tally: Floats) -> None:
    """Add a stiffness for each node and axis that no mode exceeds, and tally the work, as of the last audit."""
    kind, packs = task.kind, slice(task.first, task.last)
    if kind == FIRST_BLOCK:
        _audit_cells(parts.first_block.cells[packs], parts.first_block.audits[packs], sums, tally)
    elif kind in (STEEL, TIED):
        _audit_cells(parts.steel[task.which].cells[packs], parts.steel[task.which].audits[packs], sums, tally)
        if kind == TIED:
            add_bar_stiffness(parts.bars, sums)
            pass_sums_to_hosts(parts.ties, sums)
            for bar in parts.bars:
                tally[INTERNAL] += bar.work
    elif kind == MEMBRANE:
        tally[INTERNAL] = _audit_packs(parts.triangles[packs], parts.triangles[packs], sums)
    elif kind == HINGES:
        tally[INTERNAL] = _audit_packs(parts.hinges[packs], parts.hinges[packs], sums)
    elif kind == CONTACT:
        add_contact_stiffness(parts.contacts[packs], sums)
        tally[CONTACT_WORK] = 0.0
        for point in parts.contacts[packs]:
            tally[CONTACT_WORK] += total(load(point.work, 0))


@inline
def _at_nodes(
    loads: Loads, motion: Motion, sums: Any, thread: int, task: Any, does: int, tally: Floats
) -> None:
    first, last, jack, sway = task.first, task.last, loads.jack, loads.sway
    if does & NEW_SPEED:
        change_speed(motion, first, last, jack[KEPT], jack[GAIN])
    if does & MOVE:
        for mode, force in enumerate(
            move_nodes(motion, sway, sums, thread, first, last, does & COLLECT != 0)
        ):
            tally[MODE_FORCES + mode] = force
    elif does & COLLECT:
        collect_sums(motion.stiffness if does & AS_STIFFNESS else motion.force, sums, thread, first, last)
    if does & WEIGH:
        energies, momenta = weigh_nodes(motion, sway, first, last, jack[VELOCITY])
        tally[ADDED], tally[KINETIC], tally[DAMPED] = energies
        tally[MOMENTA], tally[MOMENTA + 1], tally[MOMENTA + 2] = momenta


@inline
def _do(parts: Parts, loads: Loads, motion: Motion, team: Team, thread: int, index: int) -> None:
    task, phase, tally = team.tasks[index], team.phases[team.orders[0, CURRENT]], team.tallies[index]
    if task.kind == NODES:
        _at_nodes(loads, motion, team.sums, thread, task, phase.does, tally)
    elif phase.does & RESIST:
        _resist(parts, loads, task, phase, motion.rounded, team.sums[thread])
    elif phase.does & STIFFEN:
        _stiffen(parts, task, team.sums[thread], tally)
    elif task.kind == CONTACT and task.which >= 0:
        search(parts.contacts, parts.surfaces, task.which, parts.points, motion.rounded)


@inline
def _announce(team: Team, index: int) -> None:
    team.orders[0, CURRENT] = index
    post(team.board, team.stretches[0 if team.phases[index].does & (MOVE | COLLECT | WEIGH) else 1])


@inline
def _sum_mode_forces(team: Team, forces: Floats) -> None:
    for mode in range(3):
        forces[BEFORE, mode], forces[NOW, mode] = forces[NOW, mode], 0.0
        for task in range(team.stretches[1, 0]):
            forces[NOW, mode] += team.tallies[task, MODE_FORCES + mode]


@kernel
def work(parts: Parts, loads: Loads, motion: Motion, team: Team, thread: int, phases: int) -> None:
    """Thread 0 leads the team through the first `phases` of `team.phases`. The others help until dismissed."""
    announced = rounds = 0
    while True:
        index, owner = take(team.board, thread)
        if index >= 0:
            start, task = nanoseconds(team.clocks[thread]), team.order[index]
            _do(parts, loads, motion, team, thread, task)
            team.spent[thread, task] += nanoseconds(team.clocks[thread]) - start
            finish(team.board, owner)
            rounds = 0
        elif thread == 0:
            wait_for_all(team.board)
            if announced and team.phases[announced - 1].does & MOVE:
                _sum_mode_forces(team, loads.sway.forces)
            if announced == phases:
                return
            _announce(team, announced)
            announced += 1
        elif read(team.orders, 0, DISMISSED):
            return
        else:
            rounds = idle(rounds)
