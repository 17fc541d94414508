"""What is settled before a sweep starts."""

import re
from pathlib import Path

import pytest
from pushout import InputError
from pushout.cases.catalogue import catalogue
from pushout.studies.definition.study import load_study
from pushout.studies.folder import planned_case
from pushout.studies.planning import plan_study

# Runs, and how many of them are a published specimen.
BUNDLED = {
    "ahmed2020/tests": (6, 6),
    "convergence": (12, 12),
    "examples/rib-widths": (5, 0),
    "qi2017/damage": (19, 1),
    "qi2017/tests": (6, 6),
    "fits/deck-curves": (6, 0),
    "slip-convergence": (27, 3),
    "fits/decks": (10, 10),
    "fits/further-decks": (10, 10),
    "fits/rig": (6, 0),
    "fits/slabs": (9, 9),
    "connectors/details": (7, 0),
    "connectors/meshes": (24, 0),
    "kwon2008/tests": (2, 2),
    "oguejiofor1997/tests": (18, 18),
    "precision": (12, 12),
    "pull-out/cones": (10, 10),
    "sensitivity": (22, 2),
    "fits/thick-sheets": (3, 3),
    "shen2020/as-published": (21, 0),
    "shen2020/beta": (80, 16),
    "shen2020/configurations": (16, 16),
    "shen2020/tests": (3, 3),
    "su2014/groups": (5, 5),
    "viest1952/tests": (5, 5),
}


def plan(source, overrides=None):
    return {run.name: run for run in plan_study(load_study(source, overrides)).runs}


@pytest.mark.parametrize("name", [entry.name for entry in catalogue()["studies"]])
def test_bundled_studies_can_be_built(name):
    runs = plan(name).values()
    assert (len(runs), sum(run.published is not None for run in runs)) == BUNDLED[name]
    assert len({run.analysis for run in runs}) == len(runs)
    assert all(planned_case(run).name == run.name for run in runs)


def test_beta_refers_to_the_solid_slab_of_the_same_grade_and_shares_the_configurations():
    beta = plan("shen2020/beta")
    assert beta["SC-135F_fcu=45"].reference == "SS_fcu=45"
    assert beta["SS_fcu=30"].published.resistance_kN == 105.1
    assert beta["SS_fcu=35"].published is None
    for name, run in plan("shen2020/configurations").items():
        assert run.analysis == beta[f"{name}_fcu=30"].analysis


@pytest.mark.parametrize(("key", "value", "holds"), [("mesh.preset", "draft", True), ("stud.fy", 410, False)])
def test_published_values_hold_only_for_the_specimen_itself(key, value, holds):
    variants = {"paper": {}, "own": {"stud.fu": 500, "published_kN": 150}}
    for study, overrides in (({"grid": {key: [value]}}, None), ({}, {key: value})):
        runs = plan({"base": "qi2017/TJ1", "variants": variants, **study}, overrides).values()
        found = [run.published and run.published.resistance_kN for run in runs]
        assert found == ([145.4, 150] if holds else [None, None])


def test_the_key_follows_the_model():
    before, after = (plan({"base": "qi2017/TJ1", "set": {"model": model}})["base"] for model in (1, 2))
    assert after.key != before.key and after.analysis != before.analysis
    with pytest.raises(InputError, match="has changed since"):
        planned_case(before.model_copy(update={"case": after.case}))


def test_axes_are_in_mm_and_notes_name_what_does_not_follow():
    grid = {"stud.height": ["3 in"], "concrete.fc": [30, "30 MPa"]}
    planned = plan_study(load_study({"base": "qi2017/TJ1", "grid": grid}))
    assert planned.runs[0].values == pytest.approx({"stud.height": 76.2, "concrete.fc": 30})
    assert "concrete.Ec is given" in planned.notes[0]
    assert "is the same as" in planned.notes[1]


def test_an_axis_that_the_solver_never_sees_is_one_analysis_and_a_note():
    grid = {"concrete.fck": [25, 40], "formulae.fuk": [400, 450]}
    planned = plan_study(load_study({"base": "qi2017/TJ1", "grid": grid}))
    assert {run.analysis for run in planned.runs} == {plan({"base": "qi2017/TJ1"})["base"].analysis}
    assert len({run.key for run in planned.runs}) == 4
    assert "concrete.fck" in planned.notes[0] and "vary concrete.fc." in planned.notes[0]
    assert "formulae.fuk" in planned.notes[1] and "one analysis" in planned.notes[2]


def test_a_mesh_that_cannot_be_built_is_refused_beforehand():
    with pytest.raises(InputError, match=r"1 of 2 runs cannot start.*\n.*max_cells=100:"):
        plan({"base": "qi2017/TJ1", "grid": {"mesh.max_cells": [100, 100_000]}})


def test_the_study_in_the_manual(tmp_path):
    page = (Path(__file__).parents[2] / "docs" / "studies.md").read_text()
    (tmp_path / "study.toml").write_text("\n".join(re.findall(r"```toml\n(.*?)```", page, re.DOTALL)))
    runs = plan(tmp_path / "study.toml")
    assert (len(runs), runs["deck_fcu=40"].reference) == (6, "solid_fcu=40")
    assert load_study(tmp_path / "study.toml").cluster.time == 120


@pytest.mark.parametrize("specimen", ["TJ1", "SC-135F"])
def test_the_sensitivity_study_goes_below_and_above_each_value_in_use(specimen):
    runs = [run for run in plan("sensitivity").values() if run.reference == specimen]
    varied = {key: [run.values[key] for run in runs] for key in runs[0].values}
    varied = {key: values for key, values in varied.items() if len(set(values)) > 1}
    assert len(varied) >= 5
    for key, values in varied.items():
        used = values[0]
        assert min(values) < used < max(values), key
