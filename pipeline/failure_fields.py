"""What the rules that name a failure measure in the fields of a run."""

from typing import Any

import numpy as np

from ..arrays import Floats
from ..cases.models import MODELS
from ..cases.schema import Bolt, Case, Deck
from ..fem.solution import Snapshot, Solution
from ..meshes.hexahedra import volumes
from ..meshes.specimen import CONCRETES, Part, Specimen

CHUNK = 4096  # cells whose volumes are found at once; all at once would set a large run's peak of memory

type Verdict = tuple[str, float | None, str]  # the mode, its height above the flange, and a sentence


def share_of_slip(shift: float, moment: Snapshot) -> float:
    """Of the slip, in either direction. A slip of less than 1 mm counts as 1 mm."""
    return float(shift / np.copysign(max(abs(moment.slip), 1.0), moment.slip))


class Fields:
    def __init__(self, case: Case, specimen: Specimen, solution: Solution) -> None:
        self.case, self.specimen, self.peak, self.final = case, specimen, solution.peak, solution.final
        self.farthest = solution.farthest  # cracks close again when the slip goes back
        self.x, self.y, self.z = specimen.points[specimen.cells].mean(axis=1).T
        self.limits = MODELS[case.model].failure
        chunks = np.array_split(specimen.cells, len(specimen.cells) // CHUNK + 1)
        self.volumes = np.concatenate([volumes(specimen.points, cells) for cells in chunks])
        self.concrete = np.isin(specimen.parts, CONCRETES)

    def worst_section(self, values: Floats, above: float = -np.inf) -> tuple[float, float]:
        """The highest mean of `values` over any section of any connector, and that section's height."""
        cells = (self.specimen.owner >= 0) & (self.z > above)
        keys = np.column_stack([self.specimen.owner, self.z.round(2)])[cells]
        sections, section = np.unique(keys, axis=0, return_inverse=True)
        means = np.bincount(section, (self.volumes * values)[cells]) / np.bincount(
            section, self.volumes[cells]
        )
        return float(means.max()), float(sections[means.argmax(), 1])

    def cracked_share(self, low: float, high: float) -> float:
        """Of the concrete round the studs, between two heights."""
        near: Any = False
        for stud in self.specimen.connectors:
            near |= np.hypot(self.x - stud.x, self.y - stud.y) < self.case.connector.height
        region = near & self.concrete & (low < self.z) & (self.z < high)
        width = self.limits.open_crack_cdp if self.case.concrete.law == "cdp" else self.limits.open_crack
        wide = self.farthest.crack_width[region] > width
        return float(np.average(wide, weights=self.volumes[region]))

    def rib_follows(self, moment: Snapshot, deck: Deck) -> float:
        """How far a rib has moved against the slab above it, at the slab's edge, as a share of the slip."""
        edge = self.concrete & (self.y > self.y[self.concrete].max() - 1)
        moved, shifts = moment.displacement[self.specimen.cells, 0].mean(axis=1), []
        for x in {stud.x for stud in self.specimen.connectors}:
            here = edge & (np.abs(self.x - x) < deck.trough_width / 2)
            shifts.append(
                moved[here & (self.z > deck.height)].mean() - moved[here & (self.z < deck.height / 2)].mean()
            )
        return max(share_of_slip(shift, moment) for shift in shifts)

    def rib_along(self, deck: Deck) -> tuple[float, float]:
        """Of the rib over the beam: the share of the slip by which it follows the steel, and its widening."""
        nodes = np.unique(self.specimen.cells[self.concrete])
        (x, y, z), moved = self.specimen.points[nodes].T, self.farthest.displacement[nodes]
        studs, reach = [stud.x for stud in self.specimen.connectors], self.case.connector.height
        beside = (min(studs) - reach < x) & (x < max(studs) + reach)
        # At the webs, clear of the concrete that the studs crush.
        webs = (z < deck.height / 2) & (
            np.abs(2 * np.abs(y) - np.interp(z, (0, deck.height), deck.widths)) < 1
        )
        shift = np.median(moved[beside & (z > deck.height), 0]) - np.median(moved[beside & webs, 0])
        far = moved[webs & (y > 0), 1].max()
        widening = 2 * far if self.specimen.fraction < 1 else far - moved[webs & (y < 0), 1].min()
        return share_of_slip(shift, self.farthest), float(widening)

    def widening(self, reach: float = np.inf) -> float:
        """Of the slab from edge to edge, where it is largest within `reach` of the rows of connectors."""
        rows = [each.x for each in self.specimen.connectors]
        cells = self.concrete & (min(rows) - reach < self.x) & (self.x < max(rows) + reach)
        y = self.y[cells]
        sideways = self.farthest.displacement[self.specimen.cells[cells], 1].mean(axis=1)
        far = sideways[y > y.max() - 1].max()
        return float(2 * far if self.specimen.fraction < 1 else far - sideways[y < y.min() + 1].min())

    def opening(self) -> float | None:
        """The widening of a solid slab, if it is so large that it may have lowered the load before a stud tore.

        It is measured beside the studs, since the cover may come loose at a corner of a slab that is whole.
        """
        if self.case.deck or self.case.lying:
            return None
        widening = self.widening(self.case.connector.height)
        least = max(self.limits.split, self.limits.opened_share * abs(self.farthest.slip))
        return widening if widening > least else None

    def hole_stretch(self, bolt: Bolt) -> float:
        """By which the worst hole has grown longer at the face of the flange."""
        nodes = np.unique(self.specimen.cells[self.specimen.parts == Part.SECTION])
        (x, y, z), moved = self.specimen.points[nodes].T, self.farthest.displacement[nodes, 0]
        rims = ((each.distance(x, y) < bolt.hole / 2 + 1) & (z == 0) for each in self.specimen.connectors)
        return max(float(np.ptp(moved[rim])) for rim in rims)

    def separation(self) -> float:
        """Of the slab from the flange, at the gauges."""
        gauges, lift = self.specimen.gauges, self.farthest.displacement[:, 2]
        return float(np.mean(lift[gauges.slab] - lift[gauges.steel]))
