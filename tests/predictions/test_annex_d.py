"""EN 1990 Annex D on tables of tests. The manual's worked example was calculated apart from this code."""

import json
import subprocess
import sys
import weakref
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from pushout import InputError, annex_d
from pushout.predictions import rows as row_reader
from pushout.predictions.annex_d import KDN, KN, fractile_factor
from scipy import stats

DATA = Path(__file__).with_name("data")
EN = "en1994-2004"
TESTS = [(16, 80), (19, 104), (19, 118), (22, 139), (25, 190)]  # d, and the resistance in kN


def table(folder, tests=TESTS, fc=60):
    rows = [f"{d},125,450,{fc},{load}" for d, load in tests]
    (folder / "tests.csv").write_text("\n".join(["d (mm),hsc (mm),fu (MPa),fc (MPa),Pu (kN)", *rows]))
    return folder / "tests.csv"


def test_the_worked_example(tmp_path):
    # The shank governs: rt = 0.8 fu π d²/4 = 72.38, 102.07, 102.07, 136.85 and 176.71 kN, so Vrt = V(fu).
    # Σ re rt = 81,047.8 and Σ rt² = 76,031.3. ln δ = 0.0362, −0.0452, 0.0811, −0.0483, 0.0086; s² = 0.003031.
    # Qδ = 0.05506, Qrt = 0.03998 and Q = 0.06801.
    expected = {
        "b": 1.0660,
        "V_delta": 0.05510,
        "V_rt": 0.04,
        "V_r": 0.06809,
        "characteristic_factor": 0.9224,
        "design_factor": 0.6978,
        "partial_factor": 1.3217,
        "nominal_partial_factor": 1.3410,
    }
    command = [sys.executable, "-m", "pushout", "annex-d", table(tmp_path), "--method=en1994-2004", "--json"]
    found = json.loads(subprocess.check_output(command))
    assert {key: found[key] for key in expected} == pytest.approx(expected, rel=1e-3)
    assert found["specimens"][1]["design_kN"] == pytest.approx(0.6978 * 102.07, rel=1e-3)
    assert not found["simulated"]


def test_where_the_concrete_governs_its_variation_counts(tmp_path):
    # √(fc Ec) goes as fc^0.65 with the Ecm of EN 1992, and V(fc) = √(0.14² + 0.06²) for a weak concrete.
    assert annex_d(table(tmp_path, fc=20), "en1994-2004").V_rt == pytest.approx(0.65 * 0.1523, rel=0.02)


@pytest.mark.parametrize("n", [3, 4, 5, 6, 7, 8, 10, 14, 20, 30, 200])
def test_the_factors_are_close_to_students(n):
    widening = (1 + 1 / n) ** 0.5
    assert fractile_factor(KN, n) == pytest.approx(stats.t.ppf(0.95, n - 1) * widening, rel=0.01)
    if n > 3:
        assert fractile_factor(KDN, n) == pytest.approx(stats.t.ppf(0.999, n - 1) * widening, rel=0.04)


def test_three_tests_give_no_design_value_and_two_nothing(tmp_path):
    three = annex_d(table(tmp_path, TESTS[:3]), "en1994-2004")
    assert (three.kn, three.design_factor, three.partial_factor) == (3.37, None, None)
    with pytest.raises(InputError, match="at least 3"):
        annex_d(table(tmp_path, TESTS[:2]), "en1994-2004")


def test_a_papers_simulations_are_not_called_tests():
    assert annex_d("shen2020/models", "en1994-2004").notes[0].startswith("Simulated results are not tests")


def test_annex_d_names_the_default_that_decides():
    found = annex_d(DATA / "no_nr.csv", EN)
    assert "In 5 of 5 rows, layout.per_row is a default. It was taken as 2." in " ".join(found.notes)
    single = annex_d(DATA / "no_nr.csv", EN, overrides={"layout.per_row": 1})
    assert single.nominal_partial_factor == pytest.approx(1.207, abs=5e-4)
    assert "layout.per_row" not in " ".join(single.notes)


def test_annex_d_repeats_the_doubt_about_annex_g():
    assert "ABCPMX" in " ".join(annex_d(DATA / "no_nr.csv", "en1994-2g").notes)


def test_annex_d_of_a_dataframe():
    path = DATA / "series_means.csv"
    assert annex_d(pd.read_csv(path), EN) == annex_d(path, EN)


def test_annex_d_resolves_each_row_once_and_keeps_no_case(monkeypatch):
    """Cases are large: kept for 100,000 rows, they fill gigabytes."""
    cases, alive = [], []

    def counted(*arguments, row_case=row_reader.row_case):
        case = row_case(*arguments)
        cases.append(weakref.ref(case))
        alive.append(sum(each() is not None for each in cases))
        return case

    monkeypatch.setattr(row_reader, "row_case", counted)
    frame = pd.DataFrame({"d": 19, "hsc": 100, "fu": 450, "fc": np.linspace(25, 45, 50), "Pu (kN)": 110})
    assert annex_d(frame, EN).count == len(cases) == 50
    assert max(alive) <= 3


@pytest.mark.parametrize(
    ("method", "options", "words"),
    [
        ([EN], {}, "method must be text"),
        (EN, {"v_rt": "8%"}, "v_rt must be a fraction"),
        (EN, {"in_range_only": "no"}, "True or False"),
    ],
)
def test_annex_d_names_a_wrong_argument(method, options, words):
    with pytest.raises(InputError, match=words):
        annex_d(DATA / "series_means.csv", method, **options)
