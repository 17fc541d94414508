"""From a solution and its curve to the values of result.json."""

from typing import Any

import numpy as np

from ..cases.calibrated import calibration_warnings
from ..cases.cautions import cautions
from ..cases.history import history_cautions, stages_of
from ..cases.pull_out import is_pull_out
from ..cases.schema import Case
from ..curves.evaluation import Evaluation, evaluate_record
from ..curves.record import prepare
from ..errors import InputError
from ..fem.solution import Solution
from ..meshes.specimen import Specimen
from ..results.curve_file import Columns, row_shears
from ..results.quality import measure_quality, quality_warnings, worst_quality
from ..results.run_result import LoadPath
from .ductility import ductility_values, stopped_rising
from .failure import diagnose
from .overloads import overloads
from .stirrups import stirrup_warnings

SAME_PEAK = 0.05  # by which smoothing may have moved the load at the peak
OF_SHEAR = ("shen_su_mm", "ductility_class", "ductile_en1994")  # these criteria say nothing of a pull-out
UNTESTED_REVERSAL = (
    "The load is reversed in this run. The model has not been compared with any test under reversed load, "
    "so its loops and its loss of resistance are not validated."
)


def _sample_at(curve: Columns, slip: float, load: float) -> int:
    """The sample nearest to a point of the evaluated curve. Cycles pass one slip at many loads."""
    near = np.abs(curve["load_kN"] / load - 1) < SAME_PEAK
    distance = np.abs(curve["slip_mm"] - slip)
    return int((np.where(near, distance, np.inf) if near.any() else distance).argmin())


def values_of(case: Case, specimen: Specimen, solution: Solution, curve: Columns) -> dict[str, Any]:
    values: dict[str, Any] = {
        "status": solution.status,
        "reason": solution.reason,
        "warnings": solution.warnings,
    }
    if solution.expected_load:
        values["expected_load_kN"] = solution.expected_load / 1000
    sign = -1 if stages_of(case)[0].target < 0 else 1
    slips, loads = sign * curve["slip_mm"], sign * curve["load_kN"]
    loaded = len(slips) > 1 and loads.max() > 0 and slips.max() > 0
    if loaded:
        values |= {"quality": measure_quality(curve, int(loads.argmax())), "max_slip_mm": slips.max()}
    if solution.status != "completed":
        return values
    if not loaded or len(slips) < len(solution.history.slip):
        reason = "The load never rose, or the curve holds values that are not numbers."
        return values | {"status": "unstable", "reason": reason}
    try:
        return values | _evaluated(case, specimen, solution, curve)
    except InputError as error:  # the curve is still worth keeping
        return values | {"status": "unstable", "reason": str(error)}


def _evaluated(case: Case, specimen: Specimen, solution: Solution, curve: Columns) -> dict[str, Any]:
    record = prepare(curve["slip_mm"], curve["load_kN"])
    evaluation, sign = evaluate_record(record), record.history.direction
    peak = _sample_at(curve, sign * evaluation.slip_at_peak_mm, sign * evaluation.resistance_kN)
    reverses = evaluation.reverse_resistance_kN is not None
    peaks = [peak, int((sign * curve["load_kN"]).argmin())] if reverses else [peak]
    at_peak = {name: values[peak] for name, values in curve.items()}
    shears = sign * np.array([at_peak[name] for name in row_shears(curve)])
    quality = worst_quality([measure_quality(curve, each) for each in peaks])
    failure = diagnose(case, specimen, solution)
    ductility, doubts = (
        (dict.fromkeys(OF_SHEAR), [])
        if is_pull_out(case)
        else ductility_values(case, record, evaluation, solution.retained, failure.in_concrete)
    )
    warnings = [
        *cautions(case),
        *history_cautions(case),
        *[UNTESTED_REVERSAL] * reverses,
        *calibration_warnings(case),
        *quality_warnings(quality),
        *_curve_warnings(case, solution, evaluation, record.cyclic),
        *doubts,
        *specimen.notes,
        *solution.warnings,
        *failure.warnings,
        *overloads(case, solution.history),
        *stirrup_warnings(case, specimen, solution),
    ]
    return {
        **evaluation.to_dict(),
        **ductility,
        "separation_at_peak_mm": at_peak["separation_mm"],
        "failure_mode": failure.mode,
        "failure_location_mm": failure.location_mm,
        "failure_explanation": failure.explanation,
        "peak_pressure_MPa": failure.peak_pressure_MPa,
        "load_path": {column: at_peak[column] for column in LoadPath.model_fields},
        "row_shares": list(shears / shears.sum()) if shears.sum() > 0 else [],
        "quality": quality,
        "warnings": list(dict.fromkeys(warnings)),
    }


def _curve_warnings(case: Case, solution: Solution, evaluation: Evaluation, cyclic: bool) -> list[str]:
    if solution.retained == 0 and evaluation.slip_capacity_mm is None:
        sudden = (
            "The connection failed while the envelope was still above 90 % of the resistance, so the curve gives "
            f"no slip capacity. It carried that load up to {evaluation.max_slip_mm:.3g} mm, and no further."
        )
        return [sudden, *(warning for warning in evaluation.warnings if "may be higher" not in warning)]
    if cyclic or not stopped_rising(evaluation.slip_at_peak_mm, evaluation.max_slip_mm):
        return list(evaluation.warnings)
    # The evaluation says so too of a steep curve, but does not know the cure.
    others = [warning for warning in evaluation.warnings if "still rising" not in warning]
    where, cure = (
        ("largest slip", "Extend test.slips") if case.test.slips else ("slip limit", "Raise test.max_slip")
    )
    rising = (
        f"The load is still rising at the {where}, {evaluation.max_slip_mm:.3g} mm, so the resistance is "
        f"a lower bound. {cure} to find the peak."
    )
    return [rising, *others]
