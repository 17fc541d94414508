"""How the jack moves: as fast as it can while the scaled masses carry no load.

The work done on the studs grows with the slip, so the kinetic energy may too. The jack's speed follows that
work at first. It is then held to what the cracks can keep up with, and lingers at the top of the curve.
"""

import math
from dataclasses import dataclass

from ..arrays import Floats
from ..cases.schema import Case

AUDIT_INTERVAL = 20  # the fewest steps between contact searches, mass updates and energy audits
# One audit serves from sample to sample while that is fewer mm than this, at less of the kinetic share.
SHORT_WAY, CALM = 0.03, 0.6
KINETIC_SHARE = 0.015  # kinetic over internal energy that the jack aims for
SLAB_SHARE = 0.04  # of the slab's mass is taken to move with the jack at first, as it beds down
LEEWAY, BRAKING = 1.03, 0.01  # past this many times that share, each step may take this much of every speed
# The mass that really moves is averaged over WEIGHING steps. Beyond HEAVIEST times the first guess it is debris.
WEIGHING, HEAVIEST = 300, 15
TOP_SPEED = 1e-4  # stud diameters per step: cracks and contacts need steps too, however light the model
# A crack that is hurried carries too much load. So the speed is held near the first figure, in stud diameters
# per step, up to a travel of about the second, in stud diameters, and grows with the travel from there. Where
# cracks decide the resistance, in ribs and thin slabs, it is slower and held for longer.
CRACKING, GENTLE_CRACKING = (1.4e-5, 0.07), (1.0e-5, 0.13)
# In such a specimen the cracks choose their paths, and set the resistance, where the curve is flat near its
# highest load. The jack lingers there at a share of its speed, for so many steps at most.
LINGERING, LINGERING_STEPS = 0.5, 8000
FLAT, NEAR_TOP = 0.3, 0.985  # of the secant, and of the highest load so far
SLOPE_STEPS = 360  # over which the curve's slope is taken
SLOWING, RESUMING = 0.005, 0.002  # of the speed in each step, into lingering and out of it
ONSET_SLIP = 0.02  # stud diameters; sets how gently the jack starts, before there is any work to follow
# Of the usual acceleration, which the jack keeps up however little work it does. Studs in a solid slab soon
# take up load; ribs, thin slabs and notched studs may carry far less than A fu, and need a gentler start.
CREEP, RIB_CREEP, GENTLE_CREEP = 0.22, 0.16, 0.12
TYPICAL_ACCELERATION = 2e-8  # stud diameters per step², for estimates made without a mesh
STARTING_ONSETS, STARTING_SHARE = 4, 0.6  # for so long, the creep may have this share of m v² unbraked


@dataclass(frozen=True)
class Pace:
    acceleration: float  # mm per step², once the studs carry about A fu
    kinetic_share: float
    mass: float  # that moves with the jack, at the least
    top_speed: float  # mm per step
    cracking_speed: float  # mm per step
    cracking_slip: float  # mm
    lingering: int  # steps, at most
    slope_steps: float
    creep: float  # mm per step²
    onset: int  # steps
    preload: int  # steps before the jack starts, over which a constant transverse load is applied

    def calm(self, distance: float, kinetic_energy: float, internal_energy: float) -> bool:
        """Whether one audit is enough while the jack moves this far."""
        return distance < SHORT_WAY and kinetic_energy < CALM * self.kinetic_share * internal_energy

    def weigh(self, mass: float, speed: float, kinetic_energy: float, steps: int) -> float:
        """The mass that has this kinetic energy at the jack's speed, averaged with the `mass` found before."""
        now = max(2 * kinetic_energy / speed**2 if speed else 0.0, self.mass)
        return mass + (min(now, HEAVIEST * self.mass) - mass) * min(steps / WEIGHING, 1.0)

    def _creep(self, step: int) -> float:
        time = max(step - self.preload, 0)
        return self.creep * time * time / (time + self.onset)

    def brake(self, step: int, steps: int, kinetic_energy: float, internal_energy: float) -> float:
        """The share of every speed to keep, the jack's too, when a crack has run and set the slab moving.

        A test's jack would not move on meanwhile, and its slab would not swing on into further damage.
        """
        starting = STARTING_SHARE * self.mass * self._creep(step) ** 2
        allowed = max(
            LEEWAY * self.kinetic_share * internal_energy,
            starting if step < STARTING_ONSETS * self.onset else 0,
        )
        if step <= self.preload + self.onset or kinetic_energy <= allowed:
            return 1.0
        return max(math.sqrt(max(allowed, 0) / kinetic_energy), (1 - BRAKING) ** steps)

    def hasten(self, step: int, ratio: float, kinetic_energy: float, internal_energy: float) -> float:
        """The factor on every speed when the jack's grows by `ratio`.

        Left to be dragged along, the slab would resist with its scaled mass, and a cone would seem to hold on.
        """
        if step <= self.preload + self.onset / 2:
            return 1.0
        if step < STARTING_ONSETS * self.onset:
            return ratio
        room = LEEWAY * self.kinetic_share * internal_energy / max(kinetic_energy, 1e-30)
        return min(ratio, math.sqrt(max(room, 1.0)))

    def _limit(self, travel: float) -> float:
        return min(self.top_speed, self.cracking_speed * math.hypot(1, travel / self.cracking_slip))

    def at_the_top(self, travel: Floats, load: Floats, interval: int) -> bool:
        """Whether the curve, sampled every `interval` steps, is now flat and near its highest load."""
        before = max(len(load) - 1 - round(self.slope_steps / interval), 0)
        rise, run = load[-1] - load[before], travel[-1] - travel[before]
        return bool(rise * travel[-1] < FLAT * load[-1] * run and load[-1] > NEAR_TOP * load.max())

    def linger(self, speed: float, steps: int, travel: float) -> float:
        """The greatest speed to have in `steps` steps from now, while the jack lingers."""
        return max(LINGERING * self._limit(travel), speed * (1 - SLOWING) ** steps)

    def resume(self, speed: float, steps: int) -> float:
        """The greatest speed to have in `steps` steps from now, once the jack has lingered."""
        return speed * (1 + RESUMING) ** steps

    def next_speed(self, speed: float, step: int, steps: int, travel: float, work_per_mass: float) -> float:
        """The speed to reach in `steps` steps from now. Only `brake` and `linger` slow the jack."""
        time, least = max(step + steps - self.preload, 0), self._creep(step + steps)
        wanted = max(least, math.sqrt(2 * self.kinetic_share * max(work_per_mass, 0)))
        wanted /= (1 + (wanted / self._limit(travel)) ** 6) ** (1 / 6)
        return min(max(wanted, speed), speed + 1.5 * self.acceleration * min(steps, time))

    def steps_for(self, travel: float, share: float = 0.8) -> int:
        """About how many steps the jack takes, at this share of its usual acceleration."""
        rate = share * self.acceleration
        gathering = min(travel, self.top_speed**2 / (2 * rate))
        moving = math.sqrt(2 * gathering / rate) + (travel - gathering) / self.top_speed
        cracking = self.cracking_slip / self.cracking_speed * math.asinh(travel / self.cracking_slip)
        lingering = (1 - LINGERING) * min(self.lingering, cracking / 4)
        return self.preload + math.ceil(self.onset + max(moving, cracking) + lingering)

    def most_steps(self, travel: float) -> int:
        return 2 * self.steps_for(travel, GENTLE_CREEP) + self.lingering


def _pace(case: Case, acceleration: float, mass: float) -> Pace:
    factor, diameter = case.solver.step_factor, case.stud.diameter
    acceleration /= factor**2
    onset = math.ceil(math.sqrt(2 * ONSET_SLIP * diameter / acceleration))
    preload = onset if case.test.transverse_load else 0
    speed, slip = GENTLE_CRACKING if case.deck or case.lying else CRACKING
    creep = GENTLE_CREEP if case.lying or case.stud.notches else RIB_CREEP if case.deck else CREEP
    return Pace(
        acceleration,
        KINETIC_SHARE / factor**2,
        mass,
        top_speed=TOP_SPEED * diameter / factor,
        cracking_speed=speed * diameter / factor,
        cracking_slip=slip * diameter,
        lingering=round(LINGERING_STEPS * factor) if case.deck or case.lying else 0,
        slope_steps=SLOPE_STEPS * factor,
        creep=acceleration * creep,
        onset=onset,
        preload=preload,
    )


def choose_pace(case: Case, studs: float, steel_mass: float, slab_mass: float) -> Pace:
    """From the scaled masses of a mesh that holds this many studs."""
    mass = steel_mass + SLAB_SHARE * slab_mass
    force = studs * math.pi / 4 * case.stud.diameter**2 * case.stud.fu
    return _pace(case, KINETIC_SHARE * force / mass, mass)


def estimate_steps(case: Case) -> int:
    """Roughly, and to the slip limit."""
    return _pace(case, TYPICAL_ACCELERATION * case.stud.diameter, 0.0).steps_for(case.test.max_slip)
