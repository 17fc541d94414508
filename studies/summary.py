"""summary.csv: one row for each run of a study. It holds no times, so the same study gives the same file."""

from collections.abc import Mapping, Sequence
from typing import Any

from ..files.atomic import write_text
from ..files.table_writer import csv_text
from ..results.run_result import Quality
from .against_tests import statistics, summary_columns
from .outcomes import Outcome, Outcomes
from .plan import STATISTICS_FILE, SUMMARY_FILE

FIGURES = (
    "resistance_kN",
    "slip_at_peak_mm",
    "slip_capacity_mm",
    "stiffness_02mm_kN_per_mm",
    "stiffness_2mm_kN_per_mm",
    "shen_su_mm",
    "ductility_class",
    "failure_mode",
    "failure_location_mm",
)


def label_axes(study: Outcomes) -> list[str]:
    """The axes that have labels and no case key of their own."""
    return [
        axis for axis in ("variant", "row", "varied") if any(axis in run.place for run in study.plan.runs)
    ]


def methods(study: Outcomes) -> list[str]:
    """The codes and formulae that give a value for any run."""
    given = (each for result in study.results.values() for each in result.predictions)
    return list(dict.fromkeys(each["method"] for each in given if each["resistance_kN"]))


def summary_rows(study: Outcomes) -> list[dict[str, Any]]:
    """All rows have the same keys. A figure that a run does not have is None."""
    by_name = {each.run.name: each for each in study.outcomes}
    axes, codes = label_axes(study), methods(study)
    grouped = any(run.group for run in study.plan.runs)
    referenced = any(run.reference for run in study.plan.runs)
    published = any(run.published for run in study.plan.runs)
    reversed_runs = any(result.reverse_resistance_kN for result in study.results.values())
    figures = (*FIGURES, "reverse_resistance_kN") if reversed_runs else FIGURES
    rows = []
    for each in study.outcomes:
        run, reference = each.run, by_name.get(each.run.reference or "")
        row: dict[str, Any] = {"name": run.name, **({"group": run.group or None} if grouped else {})}
        row |= {axis: run.place.get(axis) for axis in axes} | run.values | {"status": each.status}
        row |= {figure: getattr(each.result, figure, None) for figure in figures}
        row |= _ductility(each)
        if run.row:
            row |= summary_columns(each, codes)
        if referenced:
            row["reference"] = run.reference
            row["ratio_to_reference"] = _ratio(each.resistance_kN, reference and reference.resistance_kN)
        if published:
            row |= _against_published(each, reference, referenced)
        rows.append(row | _against_codes(each, codes) | _trust(each, study.plan.model_version))
    return rows


def _ductility(each: Outcome) -> dict[str, Any]:
    """Only where the model knows how far its slip capacity can be trusted."""
    result = each.result if each.result and each.result.slip_capacity_margin else None
    low, high = (result and result.slip_capacity_range_mm) or (None, None)
    return {
        "least_slip_capacity_mm": low,
        "greatest_slip_capacity_mm": high,
        "en1994_verdict": result and result.verdict,
    }


def _ratio(value: float | None, other: Any) -> float | None:
    return value / other if value and other else None


def _against_published(each: Outcome, reference: Outcome | None, referenced: bool) -> dict[str, Any]:
    ours, theirs = each.run.published, reference.run.published if reference else None
    load = ours.resistance_kN if ours else None
    row = {"published_kN": load, "ratio_to_published": _ratio(each.resistance_kN, load)}
    if referenced:
        # A test over a model, or one paper over another, is a ratio that nobody published.
        alike = ours and theirs and (ours.kind, _paper(ours.source)) == (theirs.kind, _paper(theirs.source))
        row["published_ratio_to_reference"] = _ratio(load, alike and theirs and theirs.resistance_kN)
    return row


def _paper(source: str) -> str:
    return source.partition(",")[0]


def _against_codes(each: Outcome, codes: Sequence[str]) -> dict[str, Any]:
    given: Mapping[str, Any] = {p["method"]: p for p in each.result.predictions} if each.result else {}
    row: dict[str, Any] = {}
    for code in codes:
        load = given[code]["resistance_kN"] if code in given else None
        row |= {f"{code}_kN": load, f"ratio_to_{code}": _ratio(each.resistance_kN, load)}
    outside = [code for code in codes if row[f"{code}_kN"] and not given[code]["in_range"]]
    return row | {"out_of_range": " ".join(outside) or None}


def _trust(each: Outcome, model_version: str) -> dict[str, Any]:
    result = each.result
    return {
        **(result.quality if result else Quality()).model_dump(),
        "max_slip_mm": result.max_slip_mm if result else None,
        "cells": result.cells if result else None,
        "steps": result.steps if result else None,
        "model_version": result.model_version if result else model_version,
        "reason": each.reason or None,
        "warnings": " | ".join(result.warnings) or None if result else None,
    }


def write_summary(study: Outcomes) -> None:
    tables = {SUMMARY_FILE: summary_rows(study)}
    if study.plan.is_table:
        tables[STATISTICS_FILE] = statistics(study)
    for name, rows in tables.items():
        if rows:
            write_text(study.folder / name, csv_text(list(rows[0]), (row.values() for row in rows)))
        else:
            (study.folder / name).unlink(missing_ok=True)
