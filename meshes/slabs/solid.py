"""A solid slab on the flange of an I section."""

import math
from functools import cached_property
from itertools import chain
from typing import Any

import numpy as np

from ...arrays import Floats, Ints
from ...cases.checks import require
from ...cases.pocket import Spans, pocket_spans
from ...cases.schema import Case
from ..formwork import VOID, Bar, Fitting, Formwork, Wall, spread_bars
from ..specimen import Part

EDGE_COVER = 30.0  # mm, from the slab's edges to the outermost bars
SHORT_STUD = 3.9  # diameters; a shorter stud can pry a cone out of a solid slab (EN 1994-1-1)
SLIVER = 2.0  # mm; two lines of the mesh along the beam that are nearer than this become one


def _within(places: Floats, spans: Spans) -> Any:
    return sum(((low < places) & (places < high) for low, high in spans), start=np.zeros(places.shape)) > 0


class SolidSlab(Formwork):
    has_web = True

    def __init__(self, case: Case) -> None:
        super().__init__(case)
        self.symmetric = self._is_symmetric()
        pulled = min(case.test.transverse_load, case.test.transverse_ratio) < 0
        self.has_cones |= pulled or case.connector.height < SHORT_STUD * self.scale
        section = case.section
        require(
            section.depth >= 2 * section.flange_thickness + 10,
            f"section.depth = {section.depth:g} mm leaves no web; use at least {2 * section.flange_thickness + 10:g}.",
        )
        require(
            section.web_thickness <= section.flange_width,
            f"section.web_thickness must not exceed section.flange_width = {section.flange_width:g} mm.",
        )

    def _is_symmetric(self) -> bool:
        return self.case.mesh.symmetry and all(notch.side != "lateral" for notch in self.shank.notches)

    @cached_property
    def pockets(self) -> tuple[Spans, Spans, float]:
        """As `pocket_spans`, but a side that would leave a sliver beside the flange's edge moves onto it."""
        along, across, depth = pocket_spans(self.case)
        edge = self.case.section.flange_width / 2

        def moved(y: float) -> float:
            return (
                math.copysign(edge, y)
                if abs(abs(y) - edge) < SLIVER and edge < self.case.slab.width / 2
                else y
            )

        return along, [(moved(low), moved(high)) for low, high in across], depth

    def offset(self, row: int, column: int) -> float:
        """Of a stud from its row, along the beam."""
        return 0.0

    def places(self) -> list[tuple[float, float, int]]:
        """The x, y and row of each connector that is meshed."""
        layout = self.case.layout
        columns = [
            (column - (layout.per_row - 1) / 2) * layout.transverse_spacing
            for column in range(layout.per_row)
        ]
        return [
            (x + self.offset(row, column), y, row)
            for row, x in enumerate(self.rows())
            for column, y in enumerate(columns)
            if y >= 0 or not self.symmetric
        ]

    def fittings(self) -> list[Fitting]:
        return [self.stud(*place) for place in self.places()]

    def walls(self) -> tuple[list[Wall], list[Wall]]:
        slab, flange = self.case.slab.width / 2, self.case.section.flange_width / 2
        edges = [slab] if abs(slab - flange) < 1 else [slab, flange]
        along = sorted({0.0, self.case.slab.length, *chain(*self.pockets[0])})
        across = sorted({*edges, *(-edge for edge in edges), *chain(*self.pockets[1])})
        return [Wall((x,)) for x in along], [Wall((y,)) for y in across]

    def floors(self) -> list[float]:
        return sorted({-self.case.section.flange_thickness, 0.0, self.pockets[2], self.case.slab.thickness})

    def fill(self, x: Floats, y: Floats, z: Floats) -> Ints:
        flange = (z < 0) & (np.abs(y) < self.case.section.flange_width / 2)
        slab = (z > 0) & (np.abs(y) < self.case.slab.width / 2)
        along, across, depth = self.pockets
        pocket = slab & _within(x, along) & _within(y, across) & (z < depth)
        return np.select([flange, pocket, slab], [Part.SECTION, Part.POCKET, Part.CONCRETE], VOID)

    def bars(self) -> list[Bar]:
        slab, cage = self.case.slab, self.case.reinforcement
        along, across = cage.longitudinal, cage.transverse
        needed = cage.layers * (cage.cover + across.diameter + along.diameter)
        require(
            needed <= slab.thickness - self.rib_height,
            f"The reinforcement needs {needed:g} mm of the slab's {slab.thickness - self.rib_height:g} mm of solid "
            "depth. Lower reinforcement.layers or reinforcement.cover.",
        )
        cover = min(EDGE_COVER, slab.width / 4)
        side, low, high = slab.width / 2 - cover, cover, slab.length - cover
        studs = self.connectors()
        bars: list[Bar] = []
        ends: list[list[tuple[float, float]]] = []  # x and z of each layer's transverse bars
        for face, inwards in ((slab.thickness, -1), (self.rib_height, 1))[: cage.layers]:
            z = face + inwards * (cage.cover + across.diameter / 2)
            ends.append([])
            for place in spread_bars(across.count, low, high):
                x = self._beside(0, [stud.x for stud in studs], place, z, across.diameter)
                ends[-1].append((x, z))
                bars.append(
                    Bar((x, 0 if self.symmetric else -side, z), (x, side, z), across.diameter, across.fy)
                )
            z += inwards * (across.diameter + along.diameter) / 2
            for place in spread_bars(along.count, -side, side):
                y = self._beside(1, [abs(stud.y) for stud in studs], abs(place), z, along.diameter)
                # A middle bar that meets a middle stud passes half on each side, which keeps the symmetry.
                ys = [y, -y] if y > 1e-6 > abs(place) else [math.copysign(y, place)]
                bars += [
                    Bar((low, y, z), (high, y, z), along.diameter / math.sqrt(len(ys)), along.fy) for y in ys
                ]
        if cage.stirrups and cage.layers == 2:
            bars += [
                Bar((outer[0], y, outer[1]), (inner[0], y, inner[1]), across.diameter, across.fy)
                for outer, inner in zip(*ends, strict=True)
                for y in ((side,) if self.symmetric else (side, -side))
            ]
        return bars

    def _beside(self, axis: int, centres: list[float], place: float, z: float, diameter: float) -> float:
        """A bar that would run into a stud is laid just behind it."""
        stud = self.shank
        room = (stud.head.diameter + diameter) / 2
        hit = [centre for centre in centres if abs(place - centre) < room and z - diameter / 2 < stud.height]
        return max(hit) + room if hit else place

    def gauge(self, x: float) -> tuple[tuple[float, float, float], tuple[float, float, float]]:
        edge = min(self.case.section.flange_width, self.case.slab.width) / 2
        # Beside the flange and above the ribs, clear of the concrete that the studs break.
        return (x, edge, 0.0), (x, min(edge + 30, self.case.slab.width / 2), self.rib_height)
