"""Every key of a case. Units are N, mm and MPa; `defaults/` fills in what a file leaves out."""

from collections.abc import Callable
from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, model_serializer

from .calibration import Calibration
from .connectors import KINDS, Angle, Bolt, Channel, Connector, Perfobond, Plate
from .connectors.stud import Disc as Disc
from .connectors.stud import Notch as Notch
from .connectors.stud import Stud as Stud
from .deck import Deck
from .formula_inputs import FormulaInputs
from .keys import Default, Material, Rows, Table, count, doc, fraction, length, modulus, number, stress
from .turning_points import TurningPoint, turning_points


class Layout(Table):
    """The connectors on each flange."""

    rows: Annotated[int, count(1, 50), doc("along the beam")]
    row_spacing: Annotated[float, length(10, 3000), doc("along the beam")]
    per_row: Annotated[int, count(1, 20), doc("across the flange")]
    transverse_spacing: Annotated[float, length(10, 2000), doc("across the flange")]
    first_row: Annotated[float, length(20, 5000), doc("base to the lowest row, or to the middle of its rib")]


class Slab(Table):
    thickness: Annotated[float, length(30, 1500), doc("overall; for lying studs, without the ribs")]
    width: Annotated[float, length(50, 6000), doc("for lying studs, between the two webs")]
    length: Annotated[float, length(100, 10_000), doc("along the beam")]


# The keys of `Concrete` that only law = "cdp" reads.
CDP_KEYS = (
    "curve",
    "compression_table",
    "tension_table",
    "tension_table_type",
    "table_length",
    "dilation_angle",
    "eccentricity",
    "fb0_fc0",
    "Kc",
    "tension_recovery",
    "compression_recovery",
)


class Concrete(Material):
    fc: Annotated[float, stress(8, 200), doc("mean cylinder strength")]
    fcu: Annotated[float | None, stress(10, 250), doc("mean cube strength")] = None
    fck: Annotated[float | None, stress(5, 200), doc("characteristic strength, for design values")] = None
    density: Annotated[float, number("kg/m^3", 800, 4000), doc("kg/m³; below 2200 is lightweight")]
    Ec: Annotated[float, modulus(3000, 80_000), doc("secant modulus")]
    ft: Annotated[float, stress(0.2, 20), doc("axial tensile strength")]
    poisson: Annotated[float, number("", 0, 0.35), doc("Poisson's ratio")]
    fracture_energy: Annotated[float, number("N/mm", 0.005, 5, 'N/m needs its unit ("140 N/m")'), doc("N/mm")]
    crushing_energy: Annotated[float, number("N/mm", 1, 1000), doc("N/mm")]
    law: Annotated[
        Literal["crack-crush", "cdp"], doc("crack-crush, or the cdp of Abaqus, which any key below implies")
    ]
    curve: Annotated[Literal["eurocode2", "no-softening"], doc("in compression; no-softening stays at fc")]
    compression_table: Annotated[
        Rows | None, doc("a file, or rows of [stress, inelastic strain, damage]")
    ] = None
    tension_table: Annotated[Rows | None, doc("a file, or rows of [stress, crack opening, damage]")] = None
    tension_table_type: Annotated[
        Literal["displacement", "strain"] | None, doc("what the tension table's second column holds")
    ] = None
    table_length: Annotated[
        float | None, length(1, 500), doc("element size that the tables' strains suit")
    ] = None
    dilation_angle: Annotated[float, number("degree", 1, 56), doc("ψ, degrees")]
    eccentricity: Annotated[float, number("", 0.001, 1), doc("of the flow potential")]
    fb0_fc0: Annotated[float, number("", 1.01, 1.5), doc("biaxial over uniaxial strength")]
    Kc: Annotated[float, number("", 0.55, 1), doc("tensile over compressive meridian")]
    tension_recovery: Annotated[float, number("", 0, 1), doc("wt")]
    compression_recovery: Annotated[float, number("", 0, 1), doc("wc")]

    @model_serializer(mode="wrap")
    def _without_idle_keys(self, dump: Callable[[Self], dict[str, Any]]) -> dict[str, Any]:
        """With another law, the attributes of the CDP hold what it would take, but are no part of the case."""
        return {key: value for key, value in dump(self).items() if self.law == "cdp" or key not in CDP_KEYS}


class Pocket(Concrete):
    """A second concrete round the connectors, such as the grout of a precast slab."""

    length: Annotated[float, length(20, 10_000), doc("along the beam; one pocket holds all rows, or one")]
    width: Annotated[float, length(20, 6000), doc("across the beam; one holds a whole row, or one connector")]
    depth: Annotated[float, length(10, 1500), doc("from the flange")]


class Bars(Table):
    diameter: Annotated[float, length(3, 50)]
    count: Annotated[int, count(0, 200), doc("in each layer")]
    fy: Annotated[float, stress(150, 2000)]


class Reinforcement(Table):
    layers: Annotated[int, count(0, 2), doc("0 for plain concrete; a single layer lies at the outer face")]
    cover: Annotated[float, length(0, 200), doc("to the transverse bars")]
    longitudinal: Annotated[Bars, doc("along the beam; count is per layer")]
    transverse: Annotated[Bars, doc("across the beam; count is per layer")]
    stirrups: Annotated[bool, doc("true joins the transverse bars of two layers at the slab's edges")]


class Section(Table):
    """The steel beam: an I section, or a channel for lying studs."""

    depth: Annotated[float, length(50, 3000), doc("overall")]
    flange_width: Annotated[float, length(30, 3000), doc("overall")]
    flange_thickness: Annotated[float, length(3, 150), doc("of the plate that carries standing studs")]
    web_thickness: Annotated[float, length(3, 150), doc("of the plate that carries lying studs")]
    fy: Annotated[float, stress(150, 1500), doc("yield strength")]
    fu: Annotated[float, stress(200, 2000), doc("tensile strength")]


class Dowels(Table):
    """Bars welded to both webs, which take the place of the studs in the rows that have a rib."""

    diameter: Annotated[float, length(6, 60)]
    fy: Annotated[float, stress(100, 2000)]
    fu: Annotated[float, stress(200, 2000)]


class Lying(Table):
    """Studs on the webs of two channels, lying in the plane of one thin slab between them."""

    edge_distance: Annotated[float, length(10, 1000), doc("stud axis to the slab's flat face")]
    rib_depth: Annotated[float, length(0, 1000), doc("below the slab; ribs lie at rows 1, 3, 5...")]
    rib_width: Annotated[float, length(30, 1000), doc("along the beam")]
    infill_width: Annotated[
        float, length(0, 1000), doc("from the web, over which concrete fills the channel")
    ]
    dowels: Annotated[Dowels | None, doc("{ diameter, fy, fu }: through dowels in the ribs")] = None


class Test(Table):
    __test__ = False  # not for pytest to collect

    base: Annotated[Literal["friction", "sliding", "fixed"], doc("friction, sliding or fixed")]
    base_friction: Annotated[float, number("", 0, 2), doc("slab on its bed")]
    interface_friction: Annotated[float, number("", 0, 2), doc("concrete on flange; about 0 if greased")]
    stud_friction: Annotated[float, number("", 0, 2), doc("concrete on the connector")]
    max_slip: Annotated[float, length(0.01, 60), doc("the run ends here at the latest")]
    transverse_load: Annotated[
        float, number("N", -2e7, 2e7), doc('on each slab, as "50 kN"; positive presses, negative pulls')
    ]
    transverse_ratio: Annotated[float, fraction(-2, 2), doc("the same, as a share of each slab's shear")]
    protocol: Annotated[
        Literal["monotonic", "annex-b", "pull-out"],
        doc("monotonic, annex-b with its 25 cycles before the push, or pull-out"),
    ] = "monotonic"
    support_distance: Annotated[
        float | None, length(10, 2500), doc("for pull-out: from the outer studs to the supports")
    ] = None
    expected_load: Annotated[
        float | None,
        number("N", 1000, 2e7, 'bare numbers are N, so write kilonewtons as "140 kN"'),
        doc('per stud, for annex-b, as "140 kN"; a first pass finds it otherwise'),
    ] = None
    slips: Annotated[
        tuple[TurningPoint, ...] | None,
        BeforeValidator(turning_points),
        doc('turning points in mm, or loads per stud: [1, -1, 2, "0 kN", 8]'),
    ] = None


class Contact(Table):
    """Softened contact: the concrete closes a little before it bears fully. A closure of 0 is a perfect fit."""

    steel_stiffness: Annotated[float, number("MPa/mm", 0.1, 1e5), doc("MPa/mm at first, on studs and flange")]
    steel_closure: Annotated[float, length(0, 3), doc("the largest closure there")]
    sheet_stiffness: Annotated[float, number("MPa/mm", 0.1, 1e5), doc("MPa/mm at first, on the deck's sheet")]
    sheet_closure: Annotated[float, length(0, 10), doc("the largest closure there")]
    sheet_bond: Annotated[
        float, stress(0, 2), doc("shear that the sheet's embossments carry, as τu of a composite slab")
    ]
    bed_stiffness: Annotated[float, number("MPa/mm", 0.1, 1e5), doc("MPa/mm at first, on the bed")]
    bed_closure: Annotated[float, length(0, 30), doc("the largest closure of the bed")]


class Mesh(Table):
    preset: Annotated[Literal["draft", "standard", "fine"], doc("draft, standard or fine")]
    symmetry: Annotated[bool, doc("false meshes the full width even where half would do")]
    max_cells: Annotated[int, count(100, 20_000_000), doc("a larger mesh is refused")]


class Solver(Table):
    backend: Annotated[Literal["fused", "ufl"], doc("fused, or the slow and readable ufl")]
    precision: Annotated[Literal["single", "double"], doc("of the elements; positions are always double")]
    mass: Annotated[Literal["layered", "lumped"], doc("lumped is a slower check on the scaled mass")]
    step_factor: Annotated[float, number("", 0.01, 100), doc("2 loads half as fast, in twice the steps")]


class Case(Table):
    """One specimen and how to test it."""

    name: str
    source: Annotated[str, doc("who tested or modelled it")] = ""
    model: Annotated[int, count(1, 3), doc("the set of laws and defaults: 1, 2 or 3")]
    # Exactly one of these six.
    stud: Stud | None = None
    bolt: Bolt | None = None
    channel: Channel | None = None
    angle: Angle | None = None
    perfobond: Perfobond | None = None
    plate: Plate | None = None
    layout: Layout
    slab: Slab
    concrete: Concrete
    pocket: Pocket | None = None
    reinforcement: Reinforcement
    section: Section
    deck: Deck | None = None
    lying: Lying | None = None
    test: Test
    contact: Contact
    mesh: Mesh
    solver: Solver
    formulae: FormulaInputs
    assumed: dict[str, str] = Field(
        default_factory=dict, description="keys that the source does not report, each with its reason"
    )
    calibration: Annotated[Calibration | None, doc("a calibration.toml; its values replace defaults")] = None
    defaults: tuple[Default, ...] = Field(default=(), exclude=True)

    @property
    def connector(self) -> Connector:
        """The table of whichever kind the case has."""
        connector: Connector = next(table for kind in KINDS if (table := getattr(self, kind)))
        return connector

    @property
    def headed_stud(self) -> Stud:
        """For what holds only for studs, such as lying studs, a pull-out and the formulae for studs."""
        assert self.stud is not None, f"a {self.connector.noun} is no stud"
        return self.stud

    def is_default(self, key: str) -> bool:
        """Whether the dotted `key` was left out of the case."""
        return any(default.key == key for default in self.defaults)
