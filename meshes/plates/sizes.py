"""How large the elements of a plate's mesh are: in the elevation, and across the beam."""

from itertools import pairwise

import numpy as np
import shapely

from ...arrays import Floats
from ..slabs.plated import PlatedSlab
from .drawing import Drawing, weld_throat

SAMPLE = 2.0  # mm between the points of an outline at which a size is set
SMALLEST = 0.4  # of the size at a plain face, however thin a wall is
THINNEST_LAYER = 0.4  # of that size, at the sides of a thin plate
MERGE = 0.3  # mm; two boundaries across the beam that are closer than this become one


def _capped(form: PlatedSlab, size: Floats, distance: Floats, reach: float) -> Floats:
    """Fine enough for a crack within `reach` heights of the steel, and growing faster beyond."""
    resolution, beyond = form.resolution, np.maximum(distance - reach * form.shape.height, 0)
    even = form.sizes.cone * form.scale + (resolution.far_growth - 1) * beyond
    return np.minimum(np.minimum(size, even), resolution.largest * form.scale)


class Sizes:
    """In the elevation. They are least at the steel, and there follow the thickness of its walls."""

    def __init__(self, form: PlatedSlab, drawing: Drawing) -> None:
        self._form, face = form, form.sizes.face * form.scale
        steel = shapely.union_all([drawing.steel, drawing.bars])
        polygons = [shapely.geometry.polygon.orient(part) for part in shapely.get_parts(steel)]
        rings = [
            shapely.get_coordinates(shapely.segmentize(ring, SAMPLE)) for ring in shapely.get_rings(polygons)
        ]
        self._points = np.concatenate([(ring[1:] + ring[:-1]) / 2 for ring in rings])
        along = np.concatenate([np.diff(ring, axis=0) for ring in rings])
        inwards = along[:, ::-1] * [-1, 1] / np.linalg.norm(along, axis=1, keepdims=True)
        ends = [self._points + reach * inwards for reach in (0.01, face / form.sizes.wall)]
        walls = shapely.length(shapely.intersection(shapely.linestrings(np.stack(ends, axis=1)), steel))
        # A connector that bends bears on the concrete near its foot, and a thin plate all the way up.
        low = self._points[:, 1] < form.sizes.foot * form.scale
        bears = (np.abs(inwards[:, 0]) > 0.5) & (low | (form.shape.thickness < 2 * form.scale))
        self._sizes = np.clip(
            form.sizes.wall * walls, SMALLEST * face, np.where(bears, form.sizes.bearing, 1) * face
        )

    def at(self, x: float, z: float) -> float:
        distances = np.hypot(self._points[:, 0] - x, self._points[:, 1] - z)
        grown = self._sizes + (self._form.resolution.growth - 1) * distances
        return float(_capped(self._form, grown.min(), distances.min(), self._form.meshing.cone_reach))


def layer_lines(form: PlatedSlab) -> Floats:
    """The values of y between the layers."""
    half, weld = form.shape.thickness / 2, weld_throat(form.shape)
    middles = np.unique([abs(connector.y) for connector in form.connectors()])
    sides = np.concatenate([middles - half, middles + half])
    wanted = [
        *sides,
        *(middles - half - weld),
        *(middles + half + weld),
        *(wall.at(0) for wall in form.walls()[1]),
    ]
    marks = [0.0]
    for y in wanted:
        if y > 0 and all(abs(y - mark) >= MERGE for mark in marks):
            marks.append(y)
    first = form.sizes.face * float(np.clip(half, THINNEST_LAYER * form.scale, form.scale))
    lines = [0.0]
    for low, high in pairwise(sorted(marks)):
        ys = np.linspace(low, high, 400)
        distance = np.abs((ys[1:, None] + ys[:-1, None]) / 2 - sides).min(axis=1)
        thickness = _capped(form, first + (form.resolution.growth - 1) * distance, distance, form.sizes.reach)
        layers = np.append(0, np.cumsum(np.diff(ys) / thickness))
        lines += list(
            np.interp(np.linspace(0, layers[-1], max(1, int(layers[-1] + 0.7)) + 1)[1:], layers, ys)
        )
    return np.array(lines) if form.symmetric else np.append(-np.array(lines[:0:-1]), lines)
