"""Runs each study, and keeps a small summary and thinned curves of it."""

from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import pushout

from .random_connectors import random_connectors_study
from .random_specimens import random_study

DATA = Path(__file__).parent / "data"
CDP = "+cdp"  # ends the name of a study that is run with that law
STUDIES = (
    "fits/decks",
    "fits/further-decks",
    "fits/thick-sheets",
    "fits/deck-curves",
    "fits/slabs",
    "fits/rig",
    "examples/rib-widths",
    "qi2017/tests",
    "qi2017/damage",
    "shen2020/tests",
    "shen2020/configurations",
    "shen2020/as-published",
    "shen2020/beta",
    "su2014/groups",
    "ahmed2020/tests",
    "pull-out/cones",
    "slip-convergence",
    "precision",
    "sensitivity",
    "random",
    "kwon2008/tests",
    "viest1952/tests",
    "oguejiofor1997/tests",
    "connectors/details",
    "connectors/meshes",
    "random-connectors",
)
WITH_CDP = (
    "fits/decks",
    "fits/further-decks",
    "fits/slabs",
    "qi2017/tests",
    "shen2020/tests",
)
DECKS = ("fits/decks", "fits/further-decks", "fits/thick-sheets")  # against the fit
EVERY_STUDY = (*STUDIES, *(study + CDP for study in WITH_CDP))
CURVE_POINTS = 60
_NOT_KEPT = ("reason", "warnings", "least_slip_capacity_mm", "greatest_slip_capacity_mm", "en1994_verdict")


def _path(study: str, kind: str) -> Path:
    return DATA / f"{study.replace('/', '-')}-{kind}.csv"


def definition(study: str) -> str | dict[str, Any]:
    drawn = {"random": random_study, "random-connectors": random_connectors_study}
    return drawn[study]() if study in drawn else study.removesuffix(CDP)


def record(study: str, folder: Path) -> str:
    """All studies share one folder, so that a run which two of them need is made once."""
    law = {"concrete.law": "cdp"} if study.endswith(CDP) else None
    result = pushout.sweep(
        definition(study), folder.with_name(folder.name + CDP) if law else folder, overrides=law
    )
    if result.count("pending", "running", "interrupted"):
        raise pushout.InputError(
            f"{study} is unfinished, so its data are left as they were: {result.tally()}."
        )
    summary, runs = result.summary, result.results
    summary = summary.drop(
        columns=[name for name in summary if name.startswith("ratio_to_") or name in _NOT_KEPT]
    )
    summary["last_slip_mm"] = summary.pop("max_slip_mm")
    summary["peak_pressure_MPa"] = summary["name"].map(
        {name: run.peak_pressure_MPa for name, run in runs.items()}
    )
    spiky = {name: any("spikes" in warning for warning in run.warnings) for name, run in runs.items()}
    summary["spikes"] = summary["name"].map(spiky)
    summary.to_csv(_path(study, "summary"), index=False, float_format="%.5g")
    if law:
        return result.tally()
    curves = []
    for name, run in runs.items():
        curve = run.curve
        # Closer together at the start, where the curve bends.
        slips = run.max_slip_mm * np.linspace(0, 1, CURVE_POINTS) ** 1.5
        loads = np.interp(slips, np.maximum.accumulate(curve["slip_mm"]), curve["load_kN"])
        curves.append(pd.DataFrame({"name": name, "slip_mm": slips.round(3), "load_kN": loads.round(1)}))
    pd.concat(curves).to_csv(_path(study, "curves"), index=False)
    return result.tally()


def summary(study: str) -> pd.DataFrame:
    return pd.read_csv(_path(study, "summary"), index_col="name", dtype={"model_version": str})


def curves(study: str) -> pd.DataFrame:
    return pd.read_csv(_path(study, "curves"))
