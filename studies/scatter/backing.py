"""Whether a case is of the sort that the model was compared with tests on.

Only what is listed here may differ from its default. So a key that is added to the case file gives no design
value until tests back it, and it is listed.
"""

from collections.abc import Mapping
from contextlib import suppress
from typing import Any

from ...cases.load import apply_overrides, case_from_dict, case_to_dict, given_keys
from ...cases.schema import Case
from ...errors import InputError

# No part of the specimen or of the test.
_SETTINGS = ("name", "source", "assumed", "model", "calibration", "mesh", "solver", "formulae")
# Sizes, measured properties and frictions, by table.
_FREE = {
    "stud": "diameter height fu fy elongation E curve hardening_limit fracture head collar collar_shape notches",
    "layout": "rows row_spacing per_row transverse_spacing first_row",
    "slab": "thickness width length",
    "concrete": "fc fcu fck density Ec ft poisson fracture_energy",
    "reinforcement": "layers cover longitudinal transverse stirrups",
    "section": "depth flange_width flange_thickness web_thickness fy fu",
    "deck": "profile height trough_width top_width bottom_width pitch web_angle thickness fy fu "
    "stiffener_height stiffener_width stud_offset concrete_friction flange_friction",
    "lying": "edge_distance rib_depth rib_width infill_width dowels",
    "test": "base_friction interface_friction stud_friction max_slip",
}
_CHOICES = {
    "deck.orientation": ("transverse",),
    "deck.stud_position": ("central", "favourable", "unfavourable"),
    "deck.fixing": ("welded-through",),
    "test.base": ("friction", "sliding"),
}
MOST_IN_A_RIB = 2  # studs
_LAW = "concrete.law"  # named even where another key only implies it


def departures(case: Case) -> list[str]:
    """Each key, with its value, in which the case departs from what was compared with tests."""
    resolved, given = _by_key(case_to_dict(case)), _by_key(given_keys(case))
    others = {key: value for key, value in resolved.items() if not _is_listed(key, value)}
    usual: dict[str, Any] = {}
    with suppress(InputError):  # what is left is no specimen, so nothing of the rest is usual
        listed = {key: value for key, value in given.items() if key not in others}
        usual = _by_key(case_to_dict(case_from_dict(apply_overrides({"model": case.model}, listed))))
    changed = [key for key, value in others.items() if key in _CHOICES or usual.get(key) != value]
    named = [key for key in changed if key in given or key == _LAW] or changed
    if case.deck and case.layout.per_row > MOST_IN_A_RIB:
        named.append("layout.per_row")
    return [key if isinstance(resolved[key], list | dict) else f"{key} = {resolved[key]}" for key in named]


def _by_key(data: Mapping[str, Any]) -> dict[str, Any]:
    """One level deep, as `_FREE` is."""
    flat: dict[str, Any] = {}
    for table, keys in data.items():
        nested = isinstance(keys, Mapping) and table not in _SETTINGS
        flat |= {f"{table}.{key}": value for key, value in keys.items()} if nested else {table: keys}
    return flat


def _is_listed(dotted: str, value: Any) -> bool:
    table, _, key = dotted.partition(".")
    return table in _SETTINGS or key in _FREE.get(table, "").split() or value in _CHOICES.get(dotted, ())
