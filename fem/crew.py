"""The threads of one run."""

import threading
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any

import numba
import numpy as np

from ..arrays import Floats
from ..kernels.packs import BLOCK, WIDTH, aligned
from ..kernels.team import new_board
from . import steps
from .motion import Motion
from .steps import Loads, Parts, Team
from .tasks import Tasks

CELLS_PER_THREAD = 800  # with fewer, a thread would wait longer than it works
MOST_PHASES = 128  # two for each step between audits, and three for the audit
RESHARING = 50  # calls after which the tasks are shared out again, by the time that they took


class Crew:
    def __init__(self, parts: Parts, loads: Loads, motion: Motion, cores: int) -> None:
        cells = WIDTH * sum(len(block.cells) for block in (parts.first_block, *parts.steel))
        self.threads = threads = max(1, min(cores, cells // CELLS_PER_THREAD))
        rows = motion.u.size // WIDTH
        self._tasks = tasks = Tasks(parts, loads, rows, threads)
        tallied = len(tasks.all) + rows // BLOCK
        sums = aligned(threads * motion.u.size, f"i{motion.force.itemsize}").reshape(threads, *motion.u.shape)
        self.team = Team(
            tasks.all,
            *tasks.share(np.asarray(tasks.all["last"] - tasks.all["first"] + 1, dtype=float)),
            np.zeros(MOST_PHASES, dtype=np.int64),
            np.zeros(MOST_PHASES),
            new_board(1),
            new_board(threads),
            sums,
            aligned(tallied * steps.TALLIES, float).reshape(-1, steps.TALLIES),
            np.zeros((threads, len(tasks.all)), dtype=np.int64),
            new_board(threads),
        )
        self._calls, self._spent = 0, np.zeros(len(tasks.all))
        self._arguments = (parts, loads, motion, self.team)
        # Called straight, since numba would take longer than a step to tell the types of so many arguments.
        kernel: Any = steps.work
        self._work = kernel.compile(tuple(numba.typeof(value) for value in (*self._arguments, 0, 0)))

    def perform(self, phases: Sequence[int], pressures: Sequence[float] = ()) -> None:
        """Each pair of phases may have a transverse load."""
        self.team.phases[: len(phases)], self.team.pressures[: len(pressures)] = phases, pressures
        self._work(*self._arguments, 0, len(phases))
        self._calls += 1
        if self._calls % RESHARING == 0 and self.threads > 1:
            before, self._spent = self._spent, self.team.spent.sum(axis=0, dtype=float)
            self.team.order[:], self.team.stretches[:] = self._tasks.share(self._spent - before + 1)

    def tally(self) -> Floats:
        """What the last audit found."""
        return np.add.reduce(self.team.tallies)

    def seconds(self) -> dict[str, float]:
        """That the leading thread has spent."""
        spent = np.bincount(self.team.tasks["kind"], self.team.spent[0], steps.PRESSURE + 1) / 1e9
        return {
            "elements": float(spent[steps.FIRST_BLOCK : steps.CONTACT].sum()),
            "contact": float(spent[steps.CONTACT]),
        }

    @contextmanager
    def at_work(self) -> Iterator[None]:
        """Outside this block the calling thread does everything itself."""
        self.team.orders[0, steps.DISMISSED] = 0
        helpers = []
        try:
            for thread in range(1, self.threads):
                helper = threading.Thread(target=self._work, args=(*self._arguments, thread, 0), daemon=True)
                helper.start()
                helpers.append(helper)
            yield
        finally:
            self.team.orders[0, steps.DISMISSED] = 1
            for helper in helpers:
                helper.join()
