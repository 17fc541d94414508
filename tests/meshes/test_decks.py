"""Ribs along the beam, and studs in line in a rib across it."""

import math
import re

import numpy as np
import pytest
from pushout import InputError, load_case
from pushout.meshes.build import build_specimen, count_cells
from pushout.meshes.faces import area_vectors
from pushout.meshes.hexahedra import CORNERS, jacobians, volumes
from pushout.meshes.specimen import Part

PARALLEL, IN_LINE = "examples/parallel-ribs", "examples/in-line-pair"
BASE = {"stud": {"diameter": 19, "height": 100, "fu": 450}, "concrete": {"fc": 30}}
FERRULE = 2.0  # mm that the welding ferrule needs round a collar, at the very least


def draft(name, **keys):
    return build_specimen(load_case(name, {"mesh.preset": "draft", **keys}))


def whole_volume(specimen, *parts):
    meshed = volumes(specimen.points, specimen.cells)[np.isin(specimen.parts, parts)]
    return meshed.sum() / specimen.fraction


@pytest.mark.parametrize("symmetry", [True, False])
@pytest.mark.parametrize("flange", [100, 122, 150, 184, 260, 480, 610])
def test_ribs_run_the_slabs_length_wherever_the_flange_ends(flange, symmetry):
    keys = {"slab.width": 610, "section.flange_width": flange, "mesh.symmetry": symmetry}
    specimen = draft(PARALLEL, **keys)
    # Two pitches hold two ribs.
    assert whole_volume(specimen, Part.CONCRETE, Part.STUD) == pytest.approx(650 * (610 * 74 + 305 * 76))
    corners = specimen.points[specimen.sheet]
    normals = np.cross(corners[:, 2] - corners[:, 0], corners[:, 3] - corners[:, 1]) / 2
    assert np.abs(normals[:, 0]).max() < 1e-6
    girth = 2 * (2 * 121 + 2 * math.hypot(76, 31.5))
    area = np.linalg.norm(normals, axis=1).sum() / specimen.fraction
    assert area == pytest.approx(650 * girth, rel=0.003)  # less the collars
    steel = specimen.points[specimen.cells[specimen.parts == Part.SECTION]]
    assert 2 * steel[..., 1].max() == pytest.approx(flange, abs=1)


def test_a_flange_wider_than_the_slab_brings_no_more_sheet():
    def area(flange):
        specimen = draft("fits/deck", **{"slab.width": 400, "section.flange_width": flange})
        return np.linalg.norm(area_vectors(specimen.points, specimen.sheet), axis=1).sum()

    assert area(500) == pytest.approx(area(300), rel=0.001)


def test_a_head_wider_than_its_rib_stays_on_the_plane_of_symmetry():
    specimen = draft(PARALLEL, **{"deck.top_width": 34, "deck.bottom_width": 50})
    assert specimen.points[specimen.cells][..., 1].min() == 0
    assert specimen.studs == 1


def test_staggered_rows_stand_on_alternate_sides_of_a_stiffener():
    specimen = draft(PARALLEL, **{"deck.stiffener_height": 10, "deck.stud_offset": 30, "layout.rows": 3})
    assert [(each.x, each.y) for each in specimen.connectors] == [(250, 30), (500, -30), (750, 30)]


def test_a_pair_stands_in_line_in_each_rib():
    specimen = draft(IN_LINE)
    found = [(each.x, each.y, each.row) for each in specimen.connectors]
    assert found == [(267, 0, 0), (343, 0, 0), (572, 0, 1), (648, 0, 1)]
    assert specimen.studs / specimen.fraction == 4


def test_two_pairs_stand_side_by_side():
    specimen = draft(IN_LINE, **{"layout.per_row": 4, "layout.rows": 1})
    assert [(each.x, each.y) for each in specimen.connectors] == [(267, 50), (343, 50)]


@pytest.mark.parametrize("name", [PARALLEL, IN_LINE])
def test_cells_are_counted_before_meshing(name):
    case = load_case(name)
    assert count_cells(case) == pytest.approx(len(build_specimen(case).cells), rel=0.05)


def random_deck(seed):
    """The keys of a specimen, and the room round its studs, worked out apart from the mesher."""
    rng = np.random.default_rng(seed)
    hp, narrow = rng.uniform(38, 80), rng.uniform(35, 200)
    top, bottom = rng.permutation([narrow, narrow + rng.uniform(0, 1.3) * hp])
    stiffener, offset = rng.uniform(5, 14) * (rng.random() < 0.3), rng.uniform(0.1, 0.4) * narrow
    keys = {
        "stud": {"diameter": 19, "height": hp + rng.uniform(15, 60), "fu": 450},
        "stud.collar": {"diameter": 23, "height": 5},
        "deck": {"height": hp, "top_width": top, "bottom_width": bottom, "stiffener_height": stiffener},
        "deck.pitch": max(top, bottom) + rng.uniform(10, 150),
        "slab.width": rng.uniform(350, 700),
        "section.flange_width": rng.uniform(2 * offset + 40, 350),
        "mesh.preset": "draft",
    }
    kind = ["single", "pair", "staggered", "in-line"][seed % 4]
    if kind == "in-line":
        keys |= {"deck.stud_position": kind, "deck.stud_offset": offset}
    else:
        keys["deck.orientation"] = "parallel"
    if kind == "single":
        offset, keys["deck.stud_position"] = 0, "central"
    elif kind == "pair":
        keys |= {"layout.per_row": 2, "layout.transverse_spacing": max(2 * offset, 10)}
    elif kind == "staggered":
        keys |= {"deck.stud_position": kind, "deck.stud_offset": offset}
    room = min(narrow / 2 - offset, offset - stiffener if stiffener else math.inf) - 11.5
    return keys, min(room, offset - 18) if kind in ("pair", "in-line") else room


@pytest.mark.parametrize("batch", range(2))
def test_a_deck_meshes_or_is_refused_for_a_good_reason(batch):
    meshed = 0
    for seed in range(30 * batch, 30 * batch + 30):
        keys, room = random_deck(seed)
        try:
            specimen = build_specimen(load_case(BASE, keys))
        except InputError as error:
            assert room < FERRULE, f"seed {seed}: {error}"
            assert re.search(r"(deck|layout)\.\w+ = .* (at least|from) \d", str(error)), (
                f"seed {seed}: {error}"
            )
        else:
            assert room > 0, f"seed {seed} cannot be built"
            assert jacobians(specimen.points, specimen.cells, CORNERS).min() > 0
            meshed += 1
    assert meshed >= 10


@pytest.mark.parametrize(
    ("name", "keys", "message"),
    [
        (PARALLEL, {"deck.stud_position": "favourable"}, "is for ribs across the beam"),
        (PARALLEL, {"deck.orientation": "diagonal"}, "'transverse' or 'parallel'"),
        (PARALLEL, {"slab.width": 190}, "the rib over it; use at least 204"),
        (
            PARALLEL,
            {"layout.per_row": 2, "layout.transverse_spacing": 100},
            "bottom_width = 121 .* least 125",
        ),
        (PARALLEL, {"layout.per_row": 2, "deck.stud_offset": 10}, "side by side"),
        (PARALLEL, {"layout.per_row": 3, "deck.stiffener_height": 5}, "middle stud on the stiffener"),
        (
            PARALLEL,
            {"deck.stud_offset": 40, "section.flange_width": 100},
            "staggered studs; use at least 118",
        ),
        (IN_LINE, {"layout.per_row": 1}, "in pairs"),
        (IN_LINE, {"deck.stud_offset": 15}, "heads of a pair meet; use from 19 to 51"),
        (IN_LINE, {"deck.top_width": 100, "deck.bottom_width": 55}, "two studs in line; use at least 63"),
        ("shen2020/SC-135F", {"deck.pitch": 300, "layout.row_spacing": 70}, "in-line"),
    ],
)
def test_a_refusal_says_what_would_fit(name, keys, message):
    with pytest.raises(InputError, match=message):
        count_cells(load_case(name, keys))


@pytest.mark.parametrize("deck", [{"orientation": "Parallel"}, {"stud_position": "in-line"}])
@pytest.mark.parametrize("width", [85, 135])
def test_the_defaults_fit_a_pair(deck, width):
    keys = {"deck": {"height": 50, "trough_width": width, **deck}, "layout.per_row": 2}
    assert count_cells(load_case(BASE, keys)) > 0
