"""A case and its model as the data that names a result. A released folder keeps the name that it was given."""

from dataclasses import asdict
from typing import Any

from .connectors.plates import PlateConnector
from .history import unloads
from .load import case_to_dict
from .models import MODELS
from .schema import Case

# Keys that came after release 2, each with the value at which it changes nothing. A key whose default is None
# needs no entry.
NEUTRAL: dict[str, Any] = {
    "test.protocol": "monotonic",
    "contact.sheet_bond": 0.0,
    "solver.mass": "layered",
    "reinforcement.stirrups": False,
}
# Keys that release 1 did not have. At these values, or at model 1's defaults, they change nothing of its model.
_FIXED = {"model": 1, "solver.precision": "single"}
_SINCE_RELEASE_1 = (
    "concrete.law",
    "contact.",
    "stud.collar_shape",
    "stud.fracture_strain",
    "stud.weld_strength",
)
# The digests of the records that releases 1 and 2 named by their numbers alone.
_NAMED_BY_NUMBER = ("8c3972ac0d5efda3", "26aad07a2ea9e27f")


def _neutral_in_model_1(case: Case) -> dict[str, Any]:
    neutral = dict(_FIXED)
    for key, (value, _) in MODELS[1].defaults.items():
        if key.startswith(_SINCE_RELEASE_1):
            neutral[key] = float(f"{value(case.connector.elongation):.6g}") if callable(value) else value
    return neutral


def identity(case: Case) -> dict[str, Any]:
    data = case_to_dict(case)
    for dotted, value in (NEUTRAL | (_neutral_in_model_1(case) if case.model == 1 else {})).items():
        table, _, key = dotted.rpartition(".")
        place = data.get(table, {}) if table else data
        if key in place and place[key] == value:
            del place[key]
    if (digest := MODELS[case.model].digest) not in _NAMED_BY_NUMBER:
        data["constants"] = digest
    if isinstance(case.connector, PlateConnector):
        data["plates"] = asdict(MODELS[case.model].plates)
    if unloads(case):
        data["cyclic"] = asdict(MODELS[case.model].cyclic)
    return {key: value for key, value in data.items() if key != "contact" or value}
