"""Warns where a result rests on stirrups that the case did not ask for."""

from collections.abc import Iterator

import numpy as np

from ..arrays import Floats
from ..cases.schema import Case
from ..fem.solution import Solution
from ..meshes.specimen import Specimen

# Several times the strain at which concrete cracks. The legs of an ordinary slab stay below it.
WORKING_STRAIN = 7.5e-4


def _leg_strain(specimen: Specimen, displacement: Floats) -> float:
    """The largest. Only the legs run along the studs."""
    bars = specimen.rebar.segments
    spans, stretches = (each[bars[:, 1]] - each[bars[:, 0]] for each in (specimen.points, displacement))
    strains = np.linalg.norm(spans + stretches, axis=1) / np.linalg.norm(spans, axis=1) - 1
    return float(strains[spans[:, 2] != 0].max(initial=0.0))


def stirrup_warnings(case: Case, specimen: Specimen, solution: Solution) -> Iterator[str]:
    assumed = case.reinforcement.stirrups and case.is_default("reinforcement.stirrups")
    moments = (solution.peak, solution.farthest)
    if assumed and max(_leg_strain(specimen, moment.displacement) for moment in moments) > WORKING_STRAIN:
        yield (
            "The slab has cracked parallel to the flange, and is held together by stirrups that the default assumes. "
            "Without them it may be weaker and brittle. Set reinforcement.stirrups to true or false, as it was built."
        )
