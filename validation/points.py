"""The specimens of the validation studies that say something of the model's error."""

import json
from dataclasses import dataclass

from pushout.cases.load import case_from_dict, case_to_dict
from pushout.cases.schema import Case
from pushout.pipeline.ductility import stopped_rising
from pushout.studies.definition.study import load_study
from pushout.studies.planning import plan_study
from pushout.studies.scatter.model_error import VALIDATED_MESH

from .record import STUDIES, summary

_NOT_THE_SPECIMEN = ("name", "source", "assumed", "solver")


@dataclass(frozen=True)
class Point:
    case: Case
    tested: bool  # otherwise the value of a fit to tests
    published_kN: float
    simulated_kN: float
    rising: bool  # at the slip limit, so that `simulated_kN` is a lower bound
    row: int = 0  # of a table of tests, from 1


def bundled_points() -> list[Point]:
    """Each specimen once, on the standard mesh. A paper's own finite-element results are no evidence."""
    found: dict[str, Point] = {}
    for study in STUDIES:
        rows = summary(study)
        if "published_kN" not in rows:
            continue
        for run in plan_study(load_study(study)).runs:
            case, row = case_from_dict(run.case), rows.loc[run.name]
            if not run.published or run.published.kind == "model" or case.mesh.preset != VALIDATED_MESH:
                continue
            tested = run.published.kind == "test"
            # A fit stands in for tests only for decks, where it is known how the tests scatter about it.
            if row["status"] == "completed" and (tested or case.deck):
                specimen = {
                    key: value for key, value in case_to_dict(case).items() if key not in _NOT_THE_SPECIMEN
                }
                rising = stopped_rising(float(row["slip_at_peak_mm"]), float(row["last_slip_mm"]))
                point = Point(case, tested, float(row["published_kN"]), float(row["resistance_kN"]), rising)
                found.setdefault(json.dumps(specimen, sort_keys=True), point)
    return list(found.values())
