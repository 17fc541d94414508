"""A model: one frozen record of all that decides a result besides the case. The solver is the same for all."""

import hashlib
import json
import math
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, fields, is_dataclass
from functools import cached_property
from types import MappingProxyType
from typing import Any

from ...materials.constants import CdpConstants, CrackCrushConstants, CyclicConstants, SteelConstants
from ..connectors import KINDS
from ..draft import Draft

CALIBRATED = "calibrated; see the validation page"  # starts the source of every calibrated default
OF_THE_CDP = " of the CDP"  # ends the key of a default that the CDP has apart from the other law
_NOT_IN_EVERY_KEY = ("defaults", "calibrated", "cyclic.", "plates.")


@dataclass(frozen=True)
class Resolution:
    """A mesh preset. Sizes are in the connector's length scale, which is a stud's diameter."""

    per_side: int  # elements along each side of the shank's core, and of the box; four times this go round
    shank_rings: int
    concrete_rings: int  # between the collar and the box
    root_layer: float  # thickness at the weld
    stud_layer: float  # thickest along the stud
    largest: float  # any edge, far from the studs
    growth: float  # from one element to the next
    plate_layers: int
    cone: float = math.inf  # the longest edge wherever a cone can run
    far_growth: float = 1.0  # from one element to the next, beyond that
    cone_growth: float = math.inf  # the most from one layer to the next, if a cone can run through them


@dataclass(frozen=True)
class Meshing:
    """Lengths are in stud diameters."""

    draft: Resolution
    standard: Resolution
    fine: Resolution
    # From a stud's axis to the sides of the box that its rings fill. The smaller boxes are for a stud that
    # stands so far off centre in the first that the rings would fold.
    reaches: tuple[float, ...]
    root_zone: float  # above the collar, over which layers stay at their thinnest
    far_layer: float  # the thinnest layer far from the studs, over the thinnest at their roots
    blend: tuple[float, float]  # from the nearest stud, over which layers go from near to far
    ring_growth: float  # the outermost ring of concrete over the innermost, in thickness
    collar_top: float  # a rounded collar's width at its top, over that at its foot
    bar_segment: float  # the length of a bar's elements
    cone_reach: float = 0.0  # stud heights from a stud, within which a cone can run
    cover_layer: float = 1.0  # the thickest layer above the heads there, over `Resolution.cone`


@dataclass(frozen=True)
class PlateResolution:
    """What a mesh preset adds for plate connectors. Lengths are in their length scale."""

    face: float  # the longest edge along the steel
    wall: float  # and the longest along a thin wall, over its thickness
    cone: float  # the longest edge wherever a crack can run
    refinements: int  # each halves the edges of the coarse mesh, and so doubles the elements through a wall
    bearing: float = 0.55  # the edges along a face that bears on the concrete, over `face`
    foot: float = 2.0  # the height up to which a connector that bends bears on it
    reach: float = 0.75  # heights from a plate's side, within which the layers are fine enough for a crack


@dataclass(frozen=True)
class Plates:
    """In the key of only the runs that have a plate connector."""

    draft: PlateResolution = PlateResolution(face=0.6, wall=1.5, cone=1.1, refinements=1)
    standard: PlateResolution = PlateResolution(face=0.42, wall=1.0, cone=0.85, refinements=1)
    fine: PlateResolution = PlateResolution(face=0.29, wall=0.7, cone=0.6, refinements=2)
    # Hot-rolled steel necks at this strain times 1 − fy/fu, or else at the least (Yun and Gardner 2017).
    uniform_strain: float = 0.6
    least_uniform_strain: float = 0.06

    def resolution(self, preset: str) -> PlateResolution:
        resolution: PlateResolution = getattr(self, preset)
        return resolution


@dataclass(frozen=True)
class Embossments:
    """Of a sheet whose `contact.sheet_bond` is not 0."""

    tension_share: float = 0.25  # the bond across the sheet, over that along it; assumed
    depth: float = 2.0  # mm, typical; a gap this wide frees the sheet


@dataclass(frozen=True)
class FailureLimits:
    """Of the rules that name a failure mode."""

    fallen: float  # of the peak load: a curve that ends below this has passed its peak
    broken_share: float  # of a stud's section removed, for the stud to count as broken
    sheared_strain: float  # mean plastic strain over a stud's section, past which the stud limits the load
    hinge_strain: float  # the same, for a second plastic hinge near the top of the rib
    open_crack: float  # mm
    open_crack_cdp: float  # mm; the CDP spreads a cone over many fine cracks
    cracked_share: float  # of the concrete within a stud's height of the studs, for a cone
    rib_share: float  # of the slip, by which a sheared rib follows the steel, or a split slab widens
    split: float  # mm by which a split slab or rib has widened
    opened_share: float = (
        0.25  # of the slip, by which a solid slab has widened if it split before its studs tore
    )
    pulled_through: float = 0.25  # stud diameters by which a head in tension has sunk into the concrete
    cone_share: float = 0.25  # of that movement, by which the slab's face must lift for a cone


@dataclass(frozen=True)
class Model:
    number: int
    # By dotted key: the value, or a function that gives it, and its source.
    defaults: Mapping[str, tuple[Any, str]]
    light_cylinder_over_cube: float  # for lightweight concrete
    solid_slip: float  # the slip limit of a solid slab, in stud diameters; otherwise a half
    deck_mesh: bool  # whether a slab on a deck has one light mesh, in place of the bars of Annex B
    crack_crush: CrackCrushConstants
    cdp: CdpConstants
    steel: SteelConstants
    cyclic: CyclicConstants  # not among `constants`: it is in the key of only the runs that use it
    meshing: Meshing
    failure: FailureLimits
    calibrated: Mapping[str, str]  # each constant that nobody has measured, by dotted name, and what it sets
    embossments: Embossments = Embossments()
    plates: Plates = Plates()
    # The share by which a slip capacity is uncertain, in a solid slab and in any other. 0 if that is not known.
    solid_slip_margin: float = 0.0
    slip_margin: float = 0.0
    kinetic_budget: float = 1.0  # times the solver's; cracks that run more suddenly need a lower one

    def __post_init__(self) -> None:
        for name in ("defaults", "calibrated"):
            object.__setattr__(self, name, MappingProxyType(dict(getattr(self, name))))

    def entry(self, dotted: str, *, cdp: bool) -> tuple[Any, str]:
        return self.defaults.get(dotted + OF_THE_CDP * cdp, self.defaults[dotted])

    def default(self, draft: Draft[Any], key: str, *arguments: float, cdp: bool = False) -> Any:
        """A pocket takes the concrete's defaults, and every connector those of a stud's steel."""
        table = "concrete" if draft.path == "pocket" else "stud" if draft.path in KINDS else draft.path
        value, source = self.entry(f"{table}.{key}", cdp=cdp)
        return draft.default(key, value(*arguments) if callable(value) else value, source)

    def resolution(self, preset: str) -> Resolution:
        resolution: Resolution = getattr(self.meshing, preset)
        return resolution

    @cached_property
    def constants(self) -> Mapping[str, Any]:
        """Each by its dotted name, unless it is at its neutral value. The defaults are part of a resolved case."""
        return MappingProxyType(
            {name: value for name, value in _entries(self) if not name.startswith(_NOT_IN_EVERY_KEY)}
        )

    @cached_property
    def digest(self) -> str:
        return hashlib.sha256(json.dumps(dict(self.constants), sort_keys=True).encode()).hexdigest()[:16]


def _entries(record: Any, prefix: str = "") -> Iterator[tuple[str, Any]]:
    """A field's own default is its neutral value, so adding one leaves the older models' digests as they are."""
    for field in fields(record):
        value = getattr(record, field.name)
        if is_dataclass(value):
            yield from _entries(value, f"{prefix}{field.name}.")
        elif value != field.default:
            yield prefix + field.name, value


def times(factor: float) -> Callable[[float], float]:
    """A default that is a multiple of another key."""
    return lambda value: factor * value
