"""Where each run of a study stands."""

from collections import Counter
from dataclasses import dataclass, field
from pathlib import Path

from ..pipeline.ductility import stopped_rising
from ..results.run_result import RunResult
from .plan import PlannedRun, StudyPlan


@dataclass(frozen=True)
class Outcome:
    """Where one run stands."""

    run: PlannedRun
    status: str  # completed, unstable, failed, interrupted, running, queued or pending
    reason: str = ""
    result: RunResult | None = None
    progress: float | None = None  # of a running one: the share of its steps to the slip limit

    @property
    def resistance_kN(self) -> float | None:
        return self.result.resistance_kN if self.result and self.status == "completed" else None

    @property
    def still_rising(self) -> bool:
        """Whether the run reached its slip limit before its peak, so that its resistance is a lower bound."""
        result = self.result
        return bool(result and stopped_rising(result.slip_at_peak_mm, result.max_slip_mm))

    def describe(self) -> str:
        if self.result and self.resistance_kN is not None:
            warnings = len(self.result.warnings)
            flagged = f", {warnings} warning{'s' * (warnings > 1)}" if warnings else ""
            return f"{self.resistance_kN:.1f} kN, {self.result.failure_mode}{flagged}"
        share = "" if self.progress is None else f", {self.progress:.0%}"
        return f"{self.status}{share}. {self.reason}".strip()


@dataclass(frozen=True)
class Outcomes:
    folder: Path
    plan: StudyPlan = field(repr=False)
    outcomes: tuple[Outcome, ...] = field(repr=False)
    notes: tuple[str, ...] = ()

    @property
    def completed(self) -> bool:
        """Whether every run has."""
        return self.count("completed") == len(self.outcomes)

    @property
    def results(self) -> dict[str, RunResult]:
        """The completed runs, by name."""
        return {each.run.name: each.result for each in self.outcomes if each.result and each.result.completed}

    def count(self, *statuses: str) -> int:
        return sum(each.status in statuses for each in self.outcomes)

    def tally(self) -> str:
        counts = Counter(each.status for each in self.outcomes)
        done = f"{counts.pop('completed', 0):,} of {len(self.outcomes):,} runs completed"
        return ", ".join([done, *(f"{count:,} {status}" for status, count in sorted(counts.items()))])
