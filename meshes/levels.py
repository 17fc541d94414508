"""The heights of the mesh's layers along the studs."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from ..arrays import Floats
from ..cases.models.record import Resolution
from .formwork import Fitting, Formwork

MERGE = 0.3  # mm; two required heights closer than this become one


@dataclass(frozen=True)
class Levels:
    """Heights at the connectors, and far from them, where thin layers would only add mass."""

    near: Floats
    far: Floats

    def index(self, z: float) -> int:
        return int(np.argmin(np.abs(self.near - z)))


def notch_band(distance: float, width: float) -> tuple[float, float]:
    """The heights of a notch's two lips. One at the root starts at the flange."""
    low = max(0.0, distance - width / 2)
    return low, low + width


def _marks(form: Formwork, fittings: list[Fitting]) -> list[float]:
    wanted = form.floors()
    for notch in form.shank.notches:
        wanted += notch_band(notch.distance, notch.width)
    for fitting in fittings:
        wanted += [fitting.collar_height, fitting.head_level, fitting.connector.height]
    marks: list[float] = []
    for height in wanted:
        if all(abs(height - mark) >= MERGE for mark in marks):
            marks.append(height)
    return sorted(marks)


def _thickness(z: Floats, form: Formwork, resolution: Resolution) -> Floats:
    growth = min(resolution.growth, resolution.cone_growth) if form.has_cones else resolution.growth
    stud, rate = form.shank, growth - 1
    thinnest = resolution.root_layer * stud.diameter
    root = (
        0.0 if form.case.bolt else stud.collar.height
    )  # a bolt shears below its nuts, and a stud above its collar
    beyond = np.maximum(z - root - form.meshing.root_zone * stud.diameter, 0)
    for notch in stud.notches:
        beyond = np.minimum(beyond, np.maximum(np.abs(z - notch.distance) - notch.width, 0))
    # A long stud bends only over its lower part.
    idle = np.maximum(z - min(stud.height, max(5 * stud.diameter, form.rib_height + stud.diameter)), 0)
    thickness = np.minimum(
        thinnest + 0.75 * rate * beyond, resolution.stud_layer * stud.diameter + rate * idle
    )
    along_stud = np.where(z < stud.height, 2.5 * resolution.stud_layer, resolution.largest)
    if form.has_cones:  # a cone, or the slab's bending, can break the cover over the heads too
        along_stud = np.where(
            z < 2 * stud.height,
            np.minimum(along_stud, form.meshing.cover_layer * resolution.cone),
            along_stud,
        )
    return np.minimum(thickness, along_stud * stud.diameter)


def plate_levels(form: Formwork) -> Floats:
    """From the back of the plate to its face. A bolt shears and bears in it, so its layers then start thinner."""
    resolution, back = form.resolution, form.floors()[0]
    layers = (
        np.ones(2 * resolution.plate_layers)
        if form.thin_plate
        else 1.5 ** np.linspace(0, 2, resolution.plate_layers)
    )
    if form.case.bolt:
        filled = -back / (resolution.root_layer * form.scale) * (resolution.growth - 1)
        layers = resolution.growth ** np.arange(max(round(np.log1p(filled) / np.log(resolution.growth)), 2))
    depths = np.cumsum(layers)
    return np.append(back * depths[::-1] / depths[-1], 0.0)


def _behind_the_flange(form: Formwork) -> list[float]:
    """A bolt's washer is one layer, and its nut two."""
    if not (bolt := form.case.bolt):
        return []
    return [form.floors()[0] - bolt.washer.height - share * bolt.nut.height for share in (1, 0.4, 0)]


def stack(form: Formwork, fittings: list[Fitting], resolution: Resolution) -> Levels:
    marks = _marks(form, fittings)
    heights = [*_behind_the_flange(form), *plate_levels(form)]
    for low, high in pairwise(marks[1:]):
        z = np.linspace(low, high, 400)
        layers = np.append(0, np.cumsum(np.diff(z) / _thickness((z[1:] + z[:-1]) / 2, form, resolution)))
        count = max(1, int(layers[-1] + 0.7))
        heights += list(np.interp(np.linspace(0, layers[-1], count + 1)[1:], layers, z))
    near = np.array(heights)
    far = near.copy()
    floors = sorted({int(np.argmin(np.abs(near - floor))) for floor in form.floors()})
    for first, last in pairwise(floors):
        least = form.meshing.far_layer * resolution.root_layer * form.shank.diameter
        shares = np.cumsum(np.maximum(np.diff(near[first : last + 1]), least))
        far[first + 1 : last + 1] = near[first] + (near[last] - near[first]) * shares / shares[-1]
    return Levels(near, far)
