"""The meshes of bolts, plate connectors and pockets, against their dimensions."""

import math

import numpy as np
import pytest
from pushout.cases.load import load_case
from pushout.errors import InputError
from pushout.meshes.build import build_specimen, count_cells
from pushout.meshes.hexahedra import CORNERS, jacobians, volumes
from pushout.meshes.specimen import Part

SHARP = {"channel.root_radius": 0, "channel.flange_slope": 0}


def mesh(kind, keys=()):
    specimen = build_specimen(load_case(f"connectors/{kind}", {"mesh.preset": "draft", **dict(keys)}))
    assert jacobians(specimen.points, specimen.cells, CORNERS).min() > 0
    return specimen


def volume(specimen, *parts):
    """In one whole slab."""
    return volumes(specimen.points, specimen.cells)[np.isin(specimen.parts, parts)].sum() / specimen.fraction


def nodes(specimen, *parts):
    return np.unique(specimen.cells[np.isin(specimen.parts, parts)])


@pytest.mark.parametrize("symmetry", [True, False])
def test_a_channel_hangs_on_its_fillets(symmetry):
    specimen = mesh("channel", SHARP | {"channel.weld": 6, "mesh.symmetry": symmetry})
    assert volume(specimen, Part.PLATE) == pytest.approx(100 * (2 * 50 * 8.5 + 83 * 6))
    assert volume(specimen, Part.WELD) == pytest.approx(100 * 6 * 6)
    joined = np.intersect1d(nodes(specimen, Part.PLATE, Part.WELD), nodes(specimen, Part.SECTION))
    from_middle = np.abs(specimen.points[joined, 0] - specimen.connectors[0].x)
    assert 25 < from_middle.min() < from_middle.max() == pytest.approx(31)
    assert [pair.kind for pair in specimen.contacts].count("seat") == 1


def test_a_rolled_channel_has_the_area_of_its_section():
    """UPN 100 has 13.5 cm², with rounded toes that this one lacks."""
    assert volume(mesh("channel", {"mesh.preset": "standard"}), Part.PLATE) / 100 == pytest.approx(
        1350, rel=0.025
    )


def test_the_toes_or_the_back_bear():
    def web(facing):
        specimen = mesh("channel", {"channel.facing": facing})
        x, _, z = specimen.points[nodes(specimen, Part.PLATE)].T
        return x[np.abs(z - 50) < 15].mean() - specimen.connectors[0].x

    assert (web("back"), web("toes")) == pytest.approx((-22, 22), abs=0.5)


def test_a_rib_has_its_holes_welds_bars_and_gap():
    specimen = mesh("perfobond", {"perfobond.end_bearing": False, "perfobond.weld": 8, "test.max_slip": 10})
    plate = 12 * (220 * 100 - 2 * math.pi * 25**2)
    assert volume(specimen, Part.PLATE) == pytest.approx(plate, rel=0.01)
    assert volume(specimen, Part.WELD) == pytest.approx(220 * 8 * 8, rel=1e-3)
    assert volume(specimen, Part.BAR) == pytest.approx(2 * math.pi * 6**2 * 600, rel=0.01)
    solid = volume(specimen, Part.CONCRETE, Part.PLATE, Part.WELD, Part.BAR)
    assert 600 * 620 * 150 - solid == pytest.approx(15 * 100 * (12 + 8 * 2**0.5), rel=1e-3)
    assert len(np.intersect1d(nodes(specimen, Part.BAR), nodes(specimen, Part.CONCRETE)))
    assert not len(np.intersect1d(nodes(specimen, Part.PLATE), nodes(specimen, Part.CONCRETE, Part.BAR)))


def test_the_gap_covers_a_front_that_leans():
    outline = [[0, 0], [120, 0], [120, 100], [20, 100], [0, 10]]
    keys = {"plate.outline": outline, "plate.holes": [[70, 50, 40]], "test.max_slip": 10}
    whole, gapped = (mesh("plate", keys | {"plate.end_bearing": flag}) for flag in (True, False))
    assert volume(whole, Part.CONCRETE) - volume(gapped, Part.CONCRETE) == pytest.approx(
        15 * 100 * 10, rel=0.02
    )


def test_no_bar_of_the_slab_is_cut_by_a_rib():
    specimen = mesh("perfobond")
    spans = np.diff(specimen.points[specimen.rebar.segments], axis=1)[:, 0]
    lengths = np.linalg.norm(spans[spans[:, 2] == 0], axis=1)  # without the stirrups' legs
    case = load_case("connectors/perfobond")
    cage, slab = case.reinforcement, case.slab
    expected = cage.layers * (
        cage.transverse.count * (slab.width - 60) + cage.longitudinal.count * (slab.length - 60)
    )
    assert lengths.sum() / specimen.fraction == pytest.approx(expected, rel=0.01)


@pytest.mark.parametrize("nuts", [0, 2])
def test_a_bolt_is_loose_in_its_hole(nuts):
    specimen = mesh("bolt", {"bolt.nuts": nuts, "bolt.hole": 24, "layout.rows": 1})
    bolt, flange, axis = (
        nodes(specimen, Part.BOLT, Part.THREAD),
        nodes(specimen, Part.SECTION),
        specimen.connectors[0],
    )
    assert not len(np.intersect1d(bolt, flange))
    radius = axis.distance(*specimen.points.T[:2])
    in_hole = np.abs(specimen.points[:, 2] + 8) < 7
    assert (radius[bolt[in_hole[bolt]]].max(), radius[flange].min()) == pytest.approx((10, 12), rel=0.02)
    above = specimen.points[specimen.cells, 2].mean(axis=1) > 0
    steel = volumes(specimen.points, specimen.cells)[above & (specimen.owner == 0)].sum()
    assert steel == pytest.approx(
        math.pi / 4 * (20**2 * 120 + (33**2 - 20**2) * (12.5 + 18 * nuts)), rel=0.002
    )
    assert {pair.clamp.force for pair in specimen.contacts} == {0, 100_000}


def test_only_threads_in_the_shear_plane_weaken_a_bolt():
    threaded, plain = (mesh("bolt", {"bolt.threaded": flag}) for flag in (True, False))
    heights = threaded.points[nodes(threaded, Part.THREAD), 2]
    assert heights.min() < 0 < heights.max() and Part.THREAD not in plain.parts


@pytest.mark.parametrize(
    ("keys", "pockets"),
    [
        ({}, 220 * 220 * 150),
        ({"pocket.length": 60, "pocket.width": 70, "pocket.depth": 120}, 4 * 60 * 70 * 120),
    ],
    ids=["one round the group", "one round each stud"],
)
def test_pockets_have_their_size(keys, pockets):
    assert volume(mesh("pocket", keys), Part.POCKET, Part.STUD) == pytest.approx(pockets, rel=1e-3)


@pytest.mark.parametrize("kind", ["bolt", "channel", "angle", "perfobond", "plate"])
def test_the_count_of_elements_is_near(kind):
    assert (
        0.5
        < count_cells(load_case(f"connectors/{kind}", {"mesh.preset": "draft"})) / len(mesh(kind).cells)
        < 2
    )


@pytest.mark.parametrize(
    ("kind", "keys", "message"),
    [
        ("bolt", {"bolt.hole": 19}, "bolt.diameter = 20 mm is wider than bolt.hole = 19"),
        ("bolt", {"bolt.preload": 120}, 'write "120 kN"'),
        ("bolt", {"bolt.preload": "200 kN"}, "would yield the thread"),
        ("bolt", {"bolt.grade": 8.9}, 'must be one of "4.6"'),
        ("bolt", {"stud.diameter": 19}, r"has \[stud\] and \[bolt\]"),
        ("bolt", {"model": 2}, "needs model 3"),
        ("bolt", {"test.protocol": "pull-out"}, "is for studs"),
        ("channel", {"deck.height": 50, "deck.trough_width": 130}, "needs a solid slab"),
        ("channel", {"section.flange_width": 90}, "section.flange_width = 90 mm does not hold 1 channel"),
        ("channel", {"slab.thickness": 100}, "channel.height = 100 mm does not fit"),
        ("perfobond", {"perfobond.hole_diameter": 95}, "perfobond.hole_diameter = 95 mm cuts the edge"),
        ("perfobond", {"perfobond.hole_pitch": 180}, "perfobond.length = 220 mm does not hold 2 hole"),
        ("perfobond", {"perfobond.bar_diameter": 48}, "perfobond.bar_diameter = 48 mm does not suit"),
        (
            "perfobond",
            {"perfobond.holes": 0, "perfobond.bar_diameter": 0, "perfobond.end_bearing": False},
            "nothing holds",
        ),
        (
            "plate",
            {
                "plate.outline": [
                    [0, 0],
                    [20, 0],
                    [20, 50],
                    [90, 50],
                    [90, 0.3],
                    [120, 0.3],
                    [120, 80],
                    [0, 80],
                ]
            },
            "0.3 mm short",
        ),
        ("pocket", {"pocket.length": 120}, "pocket.length = 120 mm would cut through a connector"),
        ("pocket", {"pocket.depth": 90}, "pocket.depth = 90 mm must cover the stud"),
        ("pocket", {"pocket.fc": None}, r"pocket.fc \(cylinder strength\) or pocket.fcu"),
    ],
)
def test_what_cannot_be_built_is_refused_by_its_key(kind, keys, message):
    with pytest.raises(InputError, match=message):
        mesh(kind, keys)
