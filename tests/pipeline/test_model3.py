"""Model 3 in whole analyses, as a user runs them."""

import numpy as np
import pushout
import pytest
from pushout.cases.history import history_cautions
from pushout.curves.evaluation import evaluate_record
from pushout.curves.record import prepare
from pushout.meshes.build import build_specimen
from pushout.meshes.specimen import Part
from pushout.pipeline.ductility import ductility_values

QUIET = {"fields": False, "report": False}


def test_a_stud_breaks_at_the_same_slip_on_two_meshes(tmp_path):
    """With model 2 these are 10.4 and 7.2 mm."""
    draft, standard = (
        pushout.run("qi2017/TJ1", tmp_path / preset, overrides={"model": 3, "mesh.preset": preset}, **QUIET)
        for preset in ("draft", "standard")
    )
    assert draft.failure_mode == standard.failure_mode == "shank"
    assert draft.slip_capacity_mm == pytest.approx(standard.slip_capacity_mm, rel=0.15)
    assert (standard.borderline, standard.ductile_en1994) == (True, None)
    assert not any("stirrups" in warning for warning in standard.warnings)


def test_a_run_says_when_assumed_stirrups_keep_a_narrow_slab_ductile(tmp_path):
    keys = {"stud.diameter": 22, "stud.height": 125, "stud.fu": 500, "concrete.fc": 25, "layout.per_row": 1}
    keys |= {"slab.width": 250, "slab.thickness": 200, "mesh.preset": "draft"}
    assumed, given, without = (
        pushout.run(
            "fits/slab", tmp_path / str(closed), overrides=keys | {"reinforcement.stirrups": closed}, **QUIET
        )
        for closed in (None, True, False)
    )
    assert [run.ductile_en1994 for run in (assumed, given, without)] == [True, True, False]
    warned = [any("stirrups" in each for each in run.warnings) for run in (assumed, given, without)]
    assert warned == [True, False, False]


def test_a_cracking_deck_resumes_to_the_same_curve_on_other_threads(tmp_path):
    keys = {"model": 3, "mesh.preset": "draft", "layout.rows": 1, "slab.width": 300, "test.max_slip": 1.2}
    whole, seen = pushout.run("fits/deck", tmp_path / "whole", overrides=keys, cores=1, **QUIET), []
    options = {"overrides": keys, "progress": seen.append, **QUIET}
    stopped = pushout.run("fits/deck", tmp_path, should_stop=lambda: seen[-1].slip > 0.7, **options)
    assert stopped.status == "interrupted"
    assert pushout.run("fits/deck", tmp_path, **options).curve.equals(whole.curve)


@pytest.mark.parametrize("name", ["fits/deck", "shen2020/SC-135F", "pull-out/stud"])
def test_elements_are_about_one_diameter_long_wherever_a_cone_can_run(name):
    case = pushout.load_case(name, {"model": 3})
    specimen = build_specimen(case)
    corners = specimen.points[specimen.cells[specimen.parts == Part.CONCRETE]]
    x, y, z = corners.mean(axis=1).T
    reach = np.min([np.hypot(x - stud.x, y - stud.y) for stud in specimen.connectors], axis=0)
    in_cone = corners[(reach < 1.4 * case.stud.height) & (z < case.stud.height)]
    edges = np.linalg.norm(in_cone[:, [1, 3, 4]] - in_cone[:, :1], axis=2)
    longest = edges.max(axis=1) / case.stud.diameter
    assert np.median(longest) < 0.8
    assert longest.max() < 1.4, "the box round a stud reaches out to a wall that is near"


def judged(name, slips, loads, model=3, preset="standard", in_concrete=False):
    found = evaluate_record(record := prepare(slips, loads))
    case = pushout.load_case(name, {"model": model, "mesh.preset": preset})
    values, warnings = ductility_values(case, record, found, loads[-1] / loads.max(), in_concrete)
    return found.to_dict() | values, warnings


@pytest.mark.parametrize(
    ("name", "end", "falls", "borderline", "ductile"),
    [
        ("fits/deck", 5.0, True, False, False),
        ("fits/deck", 5.5, True, True, None),
        ("fits/deck", 8.7, True, True, None),
        ("fits/deck", 9.0, True, False, True),
        ("fits/slab", 5.5, True, False, False),
        ("fits/slab", 8.0, True, False, True),
        ("fits/deck", 7.0, False, False, None),
        ("fits/deck", 10.0, False, False, True),
    ],
)
def test_a_slip_capacity_within_its_margin_of_the_limit_is_borderline(name, end, falls, borderline, ductile):
    slips = np.linspace(0, end + 2 * falls, 400)
    loads = np.interp(slips, [0, 1, end - 0.5, end + 2], [0, 80, 80, 40 if falls else 79])
    values, warnings = judged(name, slips, loads)
    assert (values["borderline"], values["ductile_en1994"], warnings) == (borderline, ductile, [])
    assert "borderline" not in judged(name, slips, loads, model=2)[0]


def test_a_deck_that_ends_in_a_dip_gets_no_verdict():
    slips = np.linspace(0, 2, 200)
    loads = np.interp(slips, [0, 1, 1.5, 2], [0, 80, 80, 64])
    (deck, warnings), (slab, none) = (judged(name, slips, loads) for name in ("fits/deck", "fits/slab"))
    assert (deck["ductile_en1994"], slab["ductile_en1994"], none) == (None, False, [])
    assert "slip_capacity_range_mm" not in deck and "lower bound" in warnings[0]


@pytest.mark.parametrize(("last", "warned"), [(76, True), (81, False)])
def test_a_deck_that_ends_just_after_its_first_crack_says_that_its_resistance_may_be_higher(last, warned):
    slips = np.linspace(0, 2, 200)
    values, warnings = judged("fits/deck", slips, np.interp(slips, [0, 1, 1.5, 2], [0, 70, 80, last]))
    assert values["ductile_en1994"] is None
    assert ["the resistance and the slip capacity are lower" in each for each in warnings] == [True] * warned


@pytest.mark.parametrize(("sags_at", "borderline", "ductile"), [(5, True, None), (8, False, True)])
def test_a_curve_that_sags_early_but_stays_above_90_per_cent_is_borderline(sags_at, borderline, ductile):
    slips = np.linspace(0, 10, 400)
    loads = np.interp(slips, [0, 1, sags_at - 1, sags_at, 10], [0, 80, 80, 74, 73])
    values, _ = judged("fits/deck", slips, loads)
    assert (values["borderline"], values["ductile_en1994"]) == (borderline, ductile)


@pytest.mark.parametrize(
    ("name", "options", "factors"),
    [
        ("fits/slab", {}, (0.85, 1.15)),
        ("fits/slab", {"in_concrete": True}, (0.75, 1.25)),
        ("fits/slab", {"preset": "draft"}, (0.85, 1.3)),
        ("fits/deck", {"preset": "draft"}, (0.75, 1.5)),
    ],
)
def test_the_range_is_wider_for_a_split_slab_and_on_the_draft_mesh(name, options, factors):
    slips = np.linspace(0, 7.5, 400)
    values, warnings = judged(name, slips, np.interp(slips, [0, 1, 5, 7.5], [0, 80, 80, 40]), **options)
    assert values["slip_capacity_range_mm"] == pytest.approx(5.5 * np.array(factors), rel=0.01)
    assert (values["borderline"], warnings) == (bool(options), [])


def test_unloading_leaves_a_deck_as_free_as_one_push(tmp_path):
    keys = {"mesh.preset": "draft", "test.max_slip": 4}
    pushed, unloaded = (
        pushout.run("fits/deck", tmp_path / name, overrides=keys | history, **QUIET)
        for name, history in (("pushed", {}), ("unloaded", {"test.slips": [0.5, "0 kN", 4]}))
    )
    assert unloaded.resistance_kN == pytest.approx(pushed.resistance_kN, rel=0.03)
    apart = [run.curve["separation_mm"].iloc[-1] for run in (unloaded, pushed)]
    assert apart[0] == pytest.approx(apart[1], rel=0.25)


@pytest.mark.parametrize(
    ("slips", "held"), [([1, "0 kN", 4], False), ([1, 0.9, 4], True), ([1, "-5 kN"], True)]
)
def test_a_deck_that_is_held_at_both_ends_says_so(slips, held):
    case = pushout.load_case("fits/deck", {"test.slips": slips, "mesh.preset": "draft"})
    assert sum(pair.kind == "base" for pair in build_specimen(case).contacts) == 1 + held
    assert any("held at both ends" in caution for caution in history_cautions(case)) == held


def test_a_plateau_near_90_per_cent_widens_the_range_and_warns():
    slips = np.linspace(0, 10, 400)
    values, warnings = judged(
        "fits/deck", slips, np.interp(slips, [0, 1, 2, 2.5, 8, 10], [0, 80, 80, 70, 70, 40])
    )
    assert values["slip_capacity_mm"] == pytest.approx(2.4, abs=0.05)
    assert values["slip_capacity_range_mm"] == pytest.approx((1.8, 8.08), abs=0.05)
    assert (values["borderline"], values["ductile_en1994"]) == (True, None)
    assert "anywhere from 1.8 to 8.1 mm" in warnings[0]
