import numpy as np
import pytest
from pushout.cases.load import load_case
from pushout.fem.analysis import Analysis
from pushout.fem.laws import materials_of
from pushout.fem.pace import choose_pace
from pushout.fem.runtime import world
from pushout.fem.structure import Structure
from pushout.meshes.build import build_specimen

TRAVEL = np.linspace(0, 2, 200)


@pytest.mark.parametrize(
    ("loads", "expected"),
    [([0, 30, 60], False), ([0, 60, 61], True), ([0, 60, 59.5], True), ([0, 60, 50], False)],
)
def test_the_top_of_a_curve_is_flat_and_near_its_highest_load(loads, expected):
    pace = choose_pace(load_case("shen2020/SC-135F"), 2, 1e8, 1e10)
    assert pace.at_the_top(TRAVEL, np.interp(TRAVEL, [0, 1, 2], loads), 60) is expected


def test_a_decks_jack_slows_at_the_peak_and_then_speeds_up_again():
    case = load_case("shen2020/SC-135F", {"mesh.preset": "draft", "layout.rows": 1, "slab.width": 400})
    specimen = build_specimen(case)
    analysis = Analysis(case, specimen, Structure(specimen, materials_of(case), world()))
    speeds = [0.0]
    while not analysis.ending():
        analysis.advance()
        speeds.append(-analysis.stepper.loads.jack[0])
    peak = analysis.history().load.argmax()
    slowest = min(speeds[peak : peak + 10])
    assert 0 < slowest < 0.75 * max(speeds[:peak])
    assert speeds[-1] > 2 * slowest
