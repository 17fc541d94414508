from dataclasses import replace

import numpy as np
import pytest
from pushout.fem.elements.embedded import BARS_PER_TASK
from pushout.materials.steel_curves import steel_law
from pushout.meshes.box import bare_specimen, box_cells
from pushout.meshes.hexahedra import locate
from pushout.meshes.specimen import Embedding, Rebar


@pytest.mark.parametrize("bars", [5, 3 * BARS_PER_TASK])
@pytest.mark.parametrize(("strain", "stress"), [(1e-3, 200), (0.01, 500), (-0.01, -500)])
def test_a_bar_adds_its_own_force_to_a_stretched_prism(bench, strain, stress, bars):
    points, cells = box_cells(np.linspace(0, 90, 4), np.linspace(0, 40, 3), np.linspace(0, 40, 3))
    places = np.linspace([0, 13, 27], [90, 13, 27], bars + 1)
    host, weights = locate(points, cells, places)
    nodes, everything = len(points) + np.arange(bars + 1), np.concatenate([points, places])
    plain = replace(
        bare_specimen(everything, cells, np.zeros(everything.shape, dtype=bool), np.zeros(0, dtype=int)),
        embedding=Embedding(nodes, cells[host], weights),
    )
    barred = replace(
        plain,
        rebar=Rebar(np.column_stack([nodes[:-1], nodes[1:]]), np.full(bars, 78.5), np.full(bars, 500.0)),
    )
    u = np.concatenate([points * [strain, 0, 0], 0 * places])  # the bar's nodes must find their own way
    with_bar, without = (bench(specimen, steel_law(400, 500)).impose(u) for specimen in (barred, plain))
    added = (with_bar - without)[:, 0] * everything[:, 0] / 90
    assert added.sum() == pytest.approx(78.5 * stress)
    assert added @ everything[:, 1:] / added.sum() == pytest.approx([13, 27])
