"""One push-out test under way: the jack, the transverse load, the record, and the rule for when to stop."""

from typing import Any

import numpy as np

from ..cases.schema import Case
from ..meshes.specimen import Specimen
from .instruments import COLUMN, Instruments, history
from .pace import AUDIT_INTERVAL, choose_pace
from .sections import SectionRecorder
from .snapshots import Frame
from .solution import History, Progress
from .stepper import Stepper
from .steps import INTERNAL, KINETIC, VELOCITY
from .structure import Structure
from .sway import lighten

SAMPLES = 250  # at least this many points on a curve that reaches the slip limit, if it has the audits
SPARSEST = 3  # audits between samples, at most; with more, the dip as a crack runs would look like a spike
FAILED = 0.5  # of the peak load; below this the specimen has failed
# A specimen is given up when the jack has moved this many times the slip limit, and SLACK mm more.
OVERRUN, SLACK = 2, 10.0
TORN = 0.05  # stud diameters by which a slab has come away, if the transverse load alone moves it so far
FOLLOW = 0.05  # of the onset: the lag with which a proportional transverse load follows the shear


class Analysis:
    def __init__(self, case: Case, specimen: Specimen, structure: Structure, cores: int = 1) -> None:
        self.case, self.specimen = case, specimen
        self.stepper = stepper = Stepper(structure, specimen, cores)
        nodes = structure.nodes
        stepper.evaluate(auditing=True)
        lighten(stepper.loads.sway, specimen, nodes, stepper.mass)
        self._instruments = Instruments(stepper, specimen)
        masses = stepper.mass[:, 0].astype(float)
        masses[stepper.carried] = 0
        steel, total = (nodes.summed(float(each.sum())) for each in (masses[self._instruments.steel], masses))
        self.pace = choose_pace(case, specimen.studs, steel, total - steel)
        self._planned = self.pace.steps_for(case.test.max_slip)
        self.interval = AUDIT_INTERVAL * min(max(1, self._planned // (AUDIT_INTERVAL * SAMPLES)), SPARSEST)
        self._farthest = OVERRUN * case.test.max_slip + SLACK
        self._record = np.zeros(
            (self.pace.most_steps(self._farthest) // self.interval + 2, self._instruments.width)
        )
        self._count = np.ones(1, dtype=np.int64)  # of samples; the first is the specimen at rest
        self._moving = np.array([self.pace.mass])
        self._lingered = np.zeros(1, dtype=np.int64)  # steps
        self._followed = np.zeros(1)  # the shear that a proportional transverse load is following
        self.peak = Frame(stepper)
        self.sections = SectionRecorder(stepper, specimen, case.test.max_slip)
        self._transverse = bool(case.test.transverse_load or case.test.transverse_ratio)

    @property
    def step(self) -> int:
        return int(self._count[0] - 1) * self.interval

    def _channel(self, name: str) -> Any:
        return self._record[: self._count[0], COLUMN[name]]

    def _pressure(self, step: int) -> float:
        """The transverse load on the meshed part of the slab."""
        test, pace = self.case.test, self.pace
        self._followed += (self._channel("load")[-1] - self._followed) / max(FOLLOW * pace.onset, 1)
        applied = min(step / max(pace.preload, 1), 1.0)
        constant = test.transverse_load * self.specimen.fraction * applied**2 * (3 - 2 * applied)
        return constant + test.transverse_ratio * float(self._followed[0])

    def _march(self, step: int, steps: int, travel: float, lingering: bool) -> float:
        """Set the jack's speed and go on to the next audit. Returns the transverse load there."""
        pace, stepper = self.pace, self.stepper
        work, kinetic = float(stepper.tallies[INTERNAL]), float(stepper.tallies[KINETIC])
        speed = -float(stepper.loads.jack[VELOCITY])
        kept = pace.brake(step, steps, kinetic, work)
        self._moving[0] = pace.weigh(self._moving[0], speed, kinetic, steps)
        wanted = pace.next_speed(kept * speed, step, steps, travel, work / self._moving[0])
        if self._lingered[0]:
            wanted = min(wanted, pace.resume(kept * speed, steps))
        if lingering:
            wanted = min(wanted, pace.linger(speed, steps, travel))
        if wanted < kept * speed:
            kept = wanted / speed
        elif kept == 1 and speed:
            kept = pace.hasten(step, wanted / speed, kinetic, work)
        taken = range(step + 1, step + steps + 1)
        pressures = [self._pressure(each) if self._transverse else 0.0 for each in taken]
        stepper.march(-wanted, pressures, kept)
        return pressures[-1]

    def _lingers(self) -> bool:
        if self._lingered[0] >= self.pace.lingering or not self._under_way():
            return False
        return self.pace.at_the_top(-self._channel("jack_travel"), self._channel("load"), self.interval)

    def advance(self) -> None:
        """Step on to the next sample."""
        stepper, first, travel = self.stepper, self.step, -self._channel("jack_travel")[-1]
        lingering = self._lingers()
        self._lingered[0] += lingering * self.interval
        distance, tallies = -stepper.loads.jack[VELOCITY] * self.interval, stepper.tallies
        calm = self._under_way() and self.pace.calm(distance, tallies[KINETIC], tallies[INTERNAL])
        steps = self.interval if calm else AUDIT_INTERVAL
        for step in range(first, first + self.interval, steps):
            pressure = self._march(step, steps, travel, lingering)
        nodes, shares = stepper.loads.pressed, stepper.loads.shares
        pressed = -shares @ stepper.u.values[nodes, 2]
        self._record[self._count[0]] = self._instruments.read(pressed, pressure * shares.sum())
        self._count += 1
        slip, load = self._channel("slip")[-1], self._channel("load")
        shown_slip, shown_load = self.peak.arrays["slip"][0], self.peak.arrays["load"][0]
        if load[-1] >= load.max() and slip > 0 and (load[-1] > 1.1 * shown_load or slip > shown_slip + 0.1):
            self.peak.take(slip, load[-1])
        self.sections.offer(slip)

    def _instability(self) -> str | None:
        slip, travel = self._channel("slip"), -self._channel("jack_travel")[-1]
        if not np.isfinite(self._record[self._count[0] - 1]).all():
            self._count -= 1
            return f"Forces overflowed at {slip[-2]:.2f} mm of slip."
        pulled = self._channel("pressure")[-1] < 0 and self.step <= self.pace.preload + self.pace.onset / 2
        if (
            pulled
            and max(self._channel("separation")[-1], slip[-1] - travel) > TORN * self.case.stud.diameter
        ):
            return "The transverse load pulled the slab off before the shear had built up."
        if self._channel("pressure")[-1] < 0 and abs(self._channel("pressed")[-1]) > self.case.stud.diameter:
            return "The transverse load pulled the slab off, or tore its face away."
        supplied = np.abs(self._channel("jack_force")).max() * travel
        supplied += np.abs(self._channel("pressure")).max() * np.abs(self._channel("pressed")).max()
        if self._under_way() and self._channel("kinetic_energy")[-1] > 2 * supplied:
            return f"The kinetic energy outgrew the work of the loads at {slip[-1]:.2f} mm of slip."
        if travel > self._farthest or self._count[0] == len(self._record):
            return (
                f"The jack moved {travel:.1f} mm for only {slip[-1]:.2f} mm of slip: "
                "the steel section or the slab is giving way instead of the studs."
            )
        return None

    def _under_way(self) -> bool:
        return self.step > self.pace.preload + self.pace.onset

    def ending(self) -> tuple[str, str] | None:
        """The status and the reason, once the test is over."""
        if reason := self._instability():
            return "unstable", reason
        if self._channel("slip")[-1] >= self.case.test.max_slip:
            return "completed", f"The slip reached its limit of {self.case.test.max_slip:g} mm."
        load = self._channel("load")
        if self._under_way() and load[-3:].max() < FAILED * load.max():
            return "completed", f"The load fell below {FAILED:.0%} of its peak."
        return None

    def progress(self) -> Progress:
        slip, load = float(self._channel("slip")[-1]), float(self._channel("load")[-1])
        at_least = self.step + round(max(self.case.test.max_slip - slip, 0) / self.pace.top_speed)
        return Progress(self.step, max(self._planned, at_least), slip, load / self.specimen.studs)

    def history(self) -> History:
        count = int(self._count[0])
        return history(self._record[:count], self.interval * np.arange(count, dtype=float), self.specimen)

    def arrays(self) -> dict[str, Any]:
        """Views of everything that changes in a run, for checkpoints."""
        own = {
            "record": self._record,
            "count": self._count,
            "moving": self._moving,
            "lingered": self._lingered,
            "followed": self._followed,
            **self.sections.arrays(),
        }
        return (
            self.stepper.arrays() | own | {f"peak.{name}": array for name, array in self.peak.arrays.items()}
        )
