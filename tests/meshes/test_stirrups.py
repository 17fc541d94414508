"""The legs that join the two layers of a slab's bars."""

import numpy as np
import pushout
import pytest
from pushout.cases.cautions import cautions
from pushout.meshes.build import build_specimen


def legs(name, **keys):
    """Their segments' ends and areas."""
    specimen = build_specimen(pushout.load_case(name, {"mesh.preset": "draft", **keys}))
    ends = specimen.points[specimen.rebar.segments]
    upright = ends[:, 0, 2] != ends[:, 1, 2]
    return ends[upright], specimen.rebar.areas[upright]


@pytest.mark.parametrize(("symmetry", "edges"), [(True, [170]), (False, [-170, 170])])
def test_a_leg_joins_each_pair_of_transverse_bars_at_each_edge(symmetry, edges):
    """TJ1 has five 8 mm bars in each layer of a slab that is 150 thick and 400 wide."""
    ends, areas = legs("qi2017/TJ1", **{"mesh.symmetry": symmetry})
    assert np.unique(ends[..., 1].round(6)).tolist() == edges
    assert (ends[..., 2].min(), ends[..., 2].max()) == pytest.approx((19, 131))
    assert np.ptp(ends[..., 2], axis=1).sum() == pytest.approx(5 * len(edges) * 112)
    assert areas == pytest.approx(np.pi * 16)


@pytest.mark.parametrize(
    ("name", "keys"),
    [
        ("fits/slab", {"model": 1}),
        ("fits/slab", {"model": 2}),
        ("fits/slab", {"reinforcement.stirrups": False}),
        ("fits/slab", {"reinforcement.layers": 1, "reinforcement.stirrups": True}),
        ("fits/deck", {"reinforcement.layers": 2}),
    ],
)
def test_these_slabs_have_none(name, keys):
    assert not len(legs(name, **keys)[0])


@pytest.mark.parametrize(
    ("name", "keys", "cause"),
    [
        ("fits/slab", {"reinforcement.layers": 1}, "reinforcement.layers = 1"),
        ("fits/slab", {"reinforcement.transverse.count": 0}, "reinforcement.transverse.count = 0"),
        ("ahmed2020/T1-NWC", {"reinforcement.layers": 2}, "[lying]"),
    ],
)
def test_stirrups_that_cannot_act_are_named(name, keys, cause):
    said = f"reinforcement.stirrups has no effect beside {cause}."
    assert said in cautions(pushout.load_case(name, keys | {"reinforcement.stirrups": True}))
    assert said not in cautions(pushout.load_case(name, keys))
