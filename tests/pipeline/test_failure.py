"""The failure mode, mostly from fields that are made up to show one mechanism each."""

from types import SimpleNamespace

import numpy as np
import pytest
from pushout import load_case, run
from pushout.meshes.build import build_specimen
from pushout.pipeline.failure import diagnose

SLIP = 6.0


@pytest.fixture(scope="module", params=[True, False], ids=["half", "whole"])
def mode(request):
    case = load_case("examples/parallel-ribs", {"mesh.preset": "draft", "mesh.symmetry": request.param})
    specimen = build_specimen(case)
    _, y, z = specimen.points.T
    rib = (z < case.deck.height - 1) & (np.abs(y) < 100)

    def read(slide=0.0, widen=0.0, strain=0.0, last_load=0.5):
        moved, zeros = np.zeros_like(specimen.points), np.zeros(len(specimen.cells))
        moved[rib, 0], moved[rib, 1] = -slide, np.sign(y[rib]) * widen / 2
        fields = dict.fromkeys(("removed", "damage", "crack_width", "pressure"), zeros)
        final = SimpleNamespace(slip=SLIP, displacement=moved, plastic_strain=zeros + strain, **fields)
        return diagnose(
            case, specimen, SimpleNamespace(peak=final, final=final, farthest=final, retained=last_load)
        ).mode

    return read


@pytest.mark.parametrize(
    ("fields", "expected"),
    [
        ({"slide": 4, "widen": 2}, "rib"),
        ({"slide": 2, "widen": 1.2}, "splitting"),
        ({"slide": 2, "widen": 0.8}, "cone"),
        ({"widen": 1.2, "strain": 0.2, "last_load": 1}, "shank"),
        ({"last_load": 1}, "none"),
    ],
)
def test_a_rib_along_the_beam(mode, fields, expected):
    assert mode(**fields) == expected


def widened_slab(widen, removed, beyond=-np.inf):
    """The failure of a solid slab whose studs are tearing, and which has widened from x = `beyond` upwards."""
    case = load_case("fits/slab", {"mesh.preset": "draft"})
    specimen = build_specimen(case)
    moved, zeros, studs = np.zeros_like(specimen.points), np.zeros(len(specimen.cells)), specimen.owner >= 0
    x, y, _ = specimen.points.T
    moved[:, 1] = np.sign(y) * (x > beyond) * widen / 2
    fields = dict.fromkeys(("plastic_strain", "crack_width", "pressure"), zeros)
    final = SimpleNamespace(
        slip=SLIP, displacement=moved, damage=0.3 * studs, removed=removed * studs, **fields
    )
    return diagnose(case, specimen, SimpleNamespace(peak=final, final=final, farthest=final, retained=0.5))


@pytest.mark.parametrize(
    ("widen", "removed", "expected", "warned"),
    [(1.2, 0, "shank", False), (2, 0, "splitting", False), (1.2, 1, "shank", False), (2, 1, "shank", True)],
)
def test_a_stud_that_tears_in_a_solid_slab_that_has_opened(widen, removed, expected, warned):
    found = widened_slab(widen, removed)
    assert (found.mode, found.in_concrete) == (expected, widen == 2)
    assert ["The slab also split" in each for each in found.warnings] == [True] * warned


@pytest.mark.parametrize("removed", [0, 1])
def test_loose_cover_at_the_end_of_a_slab_is_no_split(removed):
    found = widened_slab(10, removed, beyond=640)
    assert (found.mode, found.in_concrete, found.warnings) == ("shank", False, ())


def test_a_run_that_ends_while_its_stud_is_tearing_is_not_named_a_cone(tmp_path):
    keys = {"mesh.preset": "draft", "test.max_slip": 10.8, "model": 2}
    result = run("qi2017/TJ1", tmp_path, overrides=keys, fields=False, report=False)
    assert 0.6 < result.curve["load_kN"].iloc[-1] / result.resistance_kN < 0.9
    assert (result.failure_mode, "was tearing" in result.failure_explanation) == ("shank", True)
