"""The one set of defaults, each with its source. A default follows the given keys so that it always fits."""

import math
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from ...errors import InputError
from .. import schema
from ..connectors import Connector
from ..connectors.plates import PlateConnector
from ..draft import Draft
from ..formula_inputs import FormulaInputs
from ..keys import Default
from ..models import DEFAULT_MODEL, MODELS
from ..models.model1 import written_by_release_1
from ..models.record import Model
from ..pull_out import PULL_OUT
from ..sources import AHMED, ANNEX_B, FITTED, PRODUCT, TYPICAL
from .concrete import resolve_concrete
from .connector import on_a_deck, only_for_studs, resolve_connector
from .deck import resolve_deck
from .pocket import resolve_pocket
from .pull_out import refuse_other_slabs, settle_pull_out

DECK_MESH = "one light mesh, as in deck specimens: 7 mm at 200 (A193)"


def resolve(data: Mapping[str, Any], folder: Path) -> schema.Case:
    """Check the keys in `data` and fill in the rest. Files that it names are looked for in `folder`."""
    used: list[Default] = []
    tables = tuple(f"model{number}" for number in MODELS)  # each holds keys for that model alone
    case = Draft(schema.Case, data, "", used, extra=tables)
    if written_by_release_1(data):
        case.given["model"] = 1
    model = MODELS[case.default("model", DEFAULT_MODEL, PRODUCT)]
    own = f"model{model.number}"
    case.given = Draft(schema.Case, _beneath(case.given, data.get(own, {}), own), "", [], extra=tables).given
    if "deck" in case and "lying" in case:
        raise InputError("A case has either [deck] or [lying], not both. Remove one.")
    connector = resolve_connector(case, folder, model)
    rows, plate = case.table("layout", schema.Layout), case.table("slab", schema.Slab)
    test = case.table("test", schema.Test)
    bars = case.table("reinforcement", schema.Reinforcement)
    if "protocol" in test and test["protocol"] == "pull-out":
        refuse_other_slabs(case)
        settle_pull_out(only_for_studs(connector, PULL_OUT), rows, plate, test)
        bars.default("layers", 0, "a pull-out from plain concrete")
    deck = lying = None
    if "deck" in case:
        deck = resolve_deck(case.table("deck", schema.Deck), on_a_deck(connector), rows, test)
    if "lying" in case:
        only_for_studs(connector, "[lying]")
        lying = _lying(case.table("lying", schema.Lying), rows, plate)
    layout = _layout(rows, connector, deck)
    slab = _slab(plate, connector, layout, deck)
    concrete = resolve_concrete(case.table("concrete", schema.Concrete), folder, model)
    pocket = resolve_pocket(case, slab, folder, model) if "pocket" in case else None
    force = connector.reference_force((pocket or concrete).fc)
    return case.finish(
        name=str(data.get("name", "case")),
        assumed=_assumed(case.given.get("assumed", {})),
        **{connector.kind: connector},
        layout=layout,
        slab=slab,
        deck=deck,
        lying=lying,
        concrete=concrete,
        pocket=pocket,
        reinforcement=_reinforcement(bars, slab, deck, lying, model),
        section=_section(case.table("section", schema.Section), connector, force, layout, slab, lying),
        test=_test(test, connector, model, solid=not (deck or lying)),
        contact=_contact(case.table("contact", schema.Contact), model),
        mesh=_mesh(case.table("mesh", schema.Mesh)),
        solver=_solver(case.table("solver", schema.Solver)),
        formulae=case.table("formulae", FormulaInputs).finish(),
        defaults=tuple(used),
    )


def _beneath(given: Mapping[str, Any], extra: Any, path: str) -> dict[str, Any]:
    """`given`, with those keys of `extra` that it lacks."""
    if not isinstance(extra, Mapping):
        raise InputError(f"{path} must be a table of a case's keys, such as test.base_friction = 0.3.")
    merged = {**extra, **given}
    for key in given.keys() & extra.keys():
        if isinstance(given[key], Mapping):
            merged[key] = _beneath(given[key], extra[key], f"{path}.{key}")
    return merged


def _assumed(given: Any, prefix: str = "") -> dict[str, str]:
    """TOML nests a dotted key that has no quotes; both spellings mean the same here."""
    if not isinstance(given, Mapping):
        raise InputError(
            'assumed must be a table of keys and reasons, such as "layout.rows" = "not reported".'
        )
    reasons: dict[str, str] = {}
    for key, reason in given.items():
        nested = isinstance(reason, Mapping)
        reasons |= _assumed(reason, f"{prefix}{key}.") if nested else {f"{prefix}{key}": str(reason)}
    return reasons


def _lying(
    lying: Draft[schema.Lying], layout: Draft[schema.Layout], slab: Draft[schema.Slab]
) -> schema.Lying:
    """Also settles the layout and the slab, whose Annex B values make no sense for lying studs."""
    layout.default("per_row", 1, AHMED)
    rows, spacing = layout.default("rows", 3, AHMED), layout.default("row_spacing", 435.0, AHMED)
    first = layout.default("first_row", spacing / 2, "half a spacing")
    slab.default("length", first + (rows - 0.5) * spacing, "half a spacing past the last row")
    slab.default("width", 2000.0, AHMED)
    lying.default("edge_distance", slab.default("thickness", 75.0, AHMED) / 2, "mid-depth of the slab")
    lying.default("rib_depth", 0.0, "no ribs")
    lying.default("rib_width", min(120.0, 0.8 * spacing), TYPICAL)
    lying.default("infill_width", 0.0, "no infill")
    if "dowels" not in lying:
        return lying.finish()
    dowels = lying.table("dowels", schema.Dowels)
    dowels["diameter"]
    dowels.default("fy", 0.8 * dowels["fu"], "0.8 fu")
    return lying.finish(dowels=dowels.finish())


def _breadth(connector: Connector) -> float:
    """Across the beam."""
    return connector.head.diameter if isinstance(connector, schema.Stud) else connector.footprint[1]


def _overhang(connector: Connector) -> tuple[float, float]:
    """What a plate connector adds to the room that Annex B leaves round a stud: along the beam, and across it."""
    along, across = connector.footprint if isinstance(connector, PlateConnector) else (0.0, 0.0)
    return 10.0 * math.ceil(along / 10), 10.0 * math.ceil(across / 10)


def _layout(layout: Draft[schema.Layout], connector: Connector, deck: schema.Deck | None) -> schema.Layout:
    along, across = _overhang(connector)
    if along:
        for key in ("rows", "per_row"):
            layout.default(key, 1, f"one {connector.noun} on each flange")
        layout.default("row_spacing", 250 + along, FITTED)
        layout.default("transverse_spacing", 100 + across, FITTED)
    layout.default("rows", 2, ANNEX_B)
    layout.default("row_spacing", deck.pitch if deck else 250.0, "one row in every rib" if deck else ANNEX_B)
    layout.default("per_row", 2, ANNEX_B)
    layout.default("transverse_spacing", max(100.0, 1.5 * _breadth(connector)), ANNEX_B)
    layout.default("first_row", max(250 + along / 2, deck.pitch if deck else 0), FITTED)
    return layout.finish()


def _slab(
    slab: Draft[schema.Slab], connector: Connector, layout: schema.Layout, deck: schema.Deck | None
) -> schema.Slab:
    along, across = _overhang(connector)
    last_row = layout.first_row + (layout.rows - 1) * layout.row_spacing + along / 2
    slab.default("thickness", max(150.0, connector.height + 25, deck.height + 50 if deck else 0), FITTED)
    slab.default("width", max(600.0, (layout.per_row - 1) * layout.transverse_spacing + across + 400), FITTED)
    slab.default(
        "length", last_row + max(150.0, 0.6 * deck.pitch if deck and not deck.parallel else 0), FITTED
    )
    return slab.finish()


def _reinforcement(
    bars: Draft[schema.Reinforcement],
    slab: schema.Slab,
    deck: schema.Deck | None,
    lying: schema.Lying | None,
    model: Model,
) -> schema.Reinforcement:
    topping = slab.thickness - (deck.height if deck else 0)
    mesh = deck is not None and model.deck_mesh
    if mesh:
        bars.default("layers", 1, DECK_MESH)
    layers = bars.default(
        "layers", 1 if lying or topping < 100 else 2, ANNEX_B + "; one layer in a thin slab"
    )
    if deck or lying or layers < 2:
        bars.default("stirrups", False, "only a solid slab with two layers has a cage")
    model.default(bars, "stirrups")
    bars.default("cover", min(15.0, topping / 5), ANNEX_B)
    directions = {}
    for key, span, spacing in (("longitudinal", slab.width, 180), ("transverse", slab.length, 150)):
        direction = bars.table(key, schema.Bars)
        if mesh:
            direction.default("diameter", min(7.0, topping / 5), DECK_MESH)
            direction.default("count", max(2, round((span - 60) / 200) + 1), DECK_MESH)
        direction.default("diameter", min(10.0, topping / 5), ANNEX_B)
        direction.default("count", max(2, round((span - 60) / spacing) + 1), "bar spacing of the " + ANNEX_B)
        direction.default("fy", 500.0, "grade B500")
        directions[key] = direction.finish()
    return bars.finish(**directions)


def _section(
    section: Draft[schema.Section],
    connector: Connector,
    force: float,
    layout: schema.Layout,
    slab: schema.Slab,
    lying: schema.Lying | None,
) -> schema.Section:
    if lying:
        thickness = section.default("flange_thickness", 12.5, "230 × 75 parallel flange channel")
        section.default("web_thickness", 6.5, "230 × 75 parallel flange channel")
        section.default("flange_width", 75.0, "230 × 75 parallel flange channel")
        section.default("depth", slab.thickness + lying.rib_depth + 2 * thickness, "encloses slab and ribs")
    else:
        span = (layout.per_row - 1) * layout.transverse_spacing + _breadth(connector) + 60
        width = section.default(
            "flange_width", max(min(260.0, slab.width), span), "HE 260 B of the " + FITTED
        )
        # A large group needs a beam that stays elastic: 300 MPa when every connector carries its reference `force`.
        needed = float(math.ceil(layout.rows * layout.per_row * force / 300 / (width + 75)))
        thickness = section.default("flange_thickness", max(17.5, needed), "HE 260 B of the " + FITTED)
        section.default("web_thickness", max(10.0, thickness / 1.75), "HE 260 B of the " + FITTED)
        section.default("depth", max(260.0, width, 4 * thickness), "HE 260 B of the " + FITTED)
    fy = section.default("fy", min(355.0, section["fu"]) if "fu" in section else 355.0, "grade S355")
    section.default("fu", fy + 135, "grade S355 has fy + 135")
    return section.finish()


def _test(test: Draft[schema.Test], connector: Connector, model: Model, *, solid: bool) -> schema.Test:
    test.default("base", "friction", "slabs bedded in mortar, gypsum or sand")
    for key in ("base_friction", "interface_friction", "stud_friction"):
        model.default(test, key)
    share = model.solid_slip if solid else 0.5
    slip, source = share * connector.length_scale, f"about {share:g} of the {connector.noun}'s diameter"
    if isinstance(connector, schema.Bolt):
        slip, source = slip + connector.hole - connector.diameter, f"{source}, and its hole's clearance"
    elif isinstance(connector, PlateConnector):
        source = "about as for a stud of its height"
    test.default("max_slip", min(float(round(slip + 0.5)), 60.0), source)
    test.default("transverse_load", 0.0, "none")
    test.default("transverse_ratio", 0.0, "none")
    test.default(
        "protocol", "monotonic", "the turning points of test.slips" if "slips" in test else "one push"
    )
    return test.finish()


def _contact(contact: Draft[schema.Contact], model: Model) -> schema.Contact:
    for key in schema.Contact.model_fields:
        model.default(contact, key)
    return contact.finish()


def _mesh(mesh: Draft[schema.Mesh]) -> schema.Mesh:
    mesh.default("preset", "standard", PRODUCT)
    mesh.default("symmetry", True, PRODUCT)
    mesh.default("max_cells", 1_000_000, "about 4 GB of memory")
    return mesh.finish()


def _solver(solver: Draft[schema.Solver]) -> schema.Solver:
    solver.default("backend", "fused", PRODUCT)
    solver.default("precision", "single", PRODUCT)
    solver.default("mass", "layered", PRODUCT)
    solver.default("step_factor", 1.0, PRODUCT)
    return solver.finish()
