"""Runs an analysis from its start, or from its checkpoint, to its end."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from pathlib import Path
from time import perf_counter
from typing import Any

import numpy as np

from ..cases.history import needs_first_pass
from ..cases.schema import Case
from ..errors import InputError
from ..kernels.packs import Real
from ..materials.steel import Steel
from ..meshes.specimen import Specimen
from . import checkpoint as checkpoints
from .analysis import RECORD, Analysis, Ending
from .estimate import estimate_steps
from .first_pass import first_pass_of
from .laws import materials_of
from .runtime import world
from .snapshots import Frame
from .solution import Progress, Solution
from .structure import Structure

EXPECTED_LOAD = "expected_load"  # in a checkpoint; zero during a first pass
STARTED_AGAIN = "The checkpoint was written by an older solver, so the run started again from the beginning."


def _band_warnings(specimen: Specimen, structure: Structure) -> tuple[str, ...]:
    """Cracks in cells wider than the snap-back limit take more energy than they should."""
    capped = 0
    for block in structure.blocks:
        if not isinstance(block.law, Steel):
            widest, crack_width = block.law.widest_crack_band, block.law.damage(block.values)[0]
            at_limit = block.values("per_crack_band")[:, 0] * widest < 1.0001
            capped += int(np.count_nonzero(at_limit & (crack_width > block.law.cracking_strain * widest)))
    capped = structure.nodes.summed(capped)
    warning = (
        f"{capped} cracked cells are too wide for this fracture energy, and dissipate more than it. "
        "Use a finer mesh.preset."
    )
    return (warning,) if capped > len(specimen.cells) / 1000 else ()


@dataclass
class _Sitting:
    """One call of `solve`. Its first pass, if it needs one, and its test share the checkpoint."""

    case: Case
    specimen: Specimen
    checkpoint: Path | None
    cores: int
    timings: dict[str, float] = field(default_factory=dict)

    def _book(self, **seconds: float) -> None:
        self.timings |= {name: self.timings.get(name, 0.0) + spent for name, spent in seconds.items()}

    def _arrays(self, analysis: Analysis) -> dict[str, Any]:
        return analysis.arrays() | {EXPECTED_LOAD: np.array(analysis.expected_load)}

    def start(self, case: Case, expected_load: float, resuming: bool) -> Analysis:
        comm, start = world(), perf_counter()
        real: Real = np.float64 if case.solver.precision == "double" else np.float32
        structure = Structure(
            self.specimen, materials_of(case), comm, case.solver.backend, real, case.solver.mass == "layered"
        )
        built = perf_counter()
        analysis = Analysis(case, self.specimen, structure, self.cores, expected_load)  # compiles the kernels
        if self.checkpoint and resuming:
            checkpoints.restore(self.checkpoint, self.case, arrays := self._arrays(analysis), RECORD, comm)
            try:
                analysis.resume(arrays)
            except IndexError:
                raise InputError(
                    f"The checkpoint {self.checkpoint} is damaged. Delete it to start this run again."
                ) from None
        self._book(setup=built - start, compiling=perf_counter() - built)
        return analysis

    def march(
        self,
        analysis: Analysis,
        progress: Callable[[Progress], None] | None,
        should_stop: Callable[[], bool] | None,
        checkpoint_interval: float,
    ) -> Ending:
        saved = start = perf_counter()
        # An overflow ends the run as unstable, with its own message.
        with np.errstate(all="ignore"), analysis.stepper.crew.at_work():
            while True:
                analysis.advance()
                ending = analysis.ending()
                if progress:
                    progress(analysis.progress())
                if ending:
                    break
                wishes = (bool(should_stop and should_stop()), perf_counter() - saved > checkpoint_interval)
                stop, due = analysis.stepper.structure.nodes.summed(np.array(wishes))
                if self.checkpoint and (stop or due):
                    checkpoints.save(self.checkpoint, self.case, self._arrays(analysis), world())
                    saved = perf_counter()
                if stop:
                    ending = "interrupted", f"Stopped at {analysis.progress().slip:z.2f} mm of slip."
                    break
        seconds = analysis.stepper.crew.seconds()
        self._book(**seconds, nodes=perf_counter() - start - sum(seconds.values()))
        return ending

    def solution(self, analysis: Analysis, ending: Ending, warnings: tuple[str, ...]) -> Solution:
        specimen, last = self.specimen, analysis.progress()
        with np.errstate(all="ignore"):
            frame = Frame(analysis.stepper)
            frame.take(last.slip, last.load)
        peak, final = analysis.peak.gather(specimen), frame.gather(specimen)
        turned = abs(analysis.farthest.arrays["slip"][0]) > abs(last.slip)
        unfinished = analysis.unfinished() if ending[0] == "completed" else ()
        return Solution(
            *ending,
            history=analysis.history(),
            peak=peak,
            final=final,
            farthest=analysis.farthest.gather(specimen) if turned else final,
            retained=analysis.retained(),
            expected_load=analysis.expected_load if analysis.case.test.protocol == "annex-b" else None,
            sections=analysis.sections.finish(peak, float(analysis.peak_distance[0]), final),
            steps=analysis.step,
            warnings=(*warnings, *unfinished, *_band_warnings(specimen, analysis.stepper.structure)),
            timings=self.timings,
        )


def solve(
    case: Case,
    specimen: Specimen,
    *,
    progress: Callable[[Progress], None] | None = None,
    checkpoint: Path | None = None,
    checkpoint_interval: float = 300.0,
    should_stop: Callable[[], bool] | None = None,
    cores: int = 1,
) -> Solution:
    """Every rank calls this, and every rank gets the solution.

    The run continues from `checkpoint` if that exists. It is saved every `checkpoint_interval` seconds, and
    when `should_stop` turns true on any rank. Each rank works with up to `cores` threads.
    """
    comm, sitting = world(), _Sitting(case, specimen, checkpoint, cores)
    again = bool(checkpoint and comm.bcast(checkpoints.outdated(checkpoint)))
    resuming = bool(checkpoint and not again and comm.bcast(checkpoint.exists()))
    warnings, expected_load = (STARTED_AGAIN,) * again, 0.0
    if checkpoint and resuming:
        expected_load = comm.bcast(checkpoints.saved_number(checkpoint, EXPECTED_LOAD))
    if needs_first_pass(case) and not expected_load:
        analysis, steps = sitting.start(first_pass_of(case), 0.0, resuming), estimate_steps(case)
        waiting = (lambda at: progress(replace(at, step=0, steps=steps))) if progress else None
        status, reason = sitting.march(analysis, waiting, should_stop, checkpoint_interval)
        if status != "completed":
            reason += " This was the first pass, which finds test.expected_load."
            return sitting.solution(analysis, (status, reason), warnings)
        expected_load, resuming = float(analysis.history().load.max()), False
        del analysis  # or two models would be in memory at once
    analysis = sitting.start(case, expected_load, resuming)
    ending = sitting.march(analysis, progress, should_stop, checkpoint_interval)
    return sitting.solution(analysis, ending, warnings)
