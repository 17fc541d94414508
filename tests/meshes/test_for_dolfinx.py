"""With --solids-only, DOLFINx's own readers take the mesh and its tags."""

import numpy as np
import pytest
from pushout import load_case
from pushout.cli.main import app
from pushout.fem.fenics import dolfinx
from pushout.fem.runtime import MPI
from pushout.meshes.build import build_specimen
from typer.testing import CliRunner

DRAFT = {"mesh.preset": "draft", "layout.rows": 1}


def read_xdmf(path):
    with dolfinx.io.XDMFFile(MPI.COMM_SELF, path, "r", dolfinx.io.XDMFFile.Encoding.ASCII) as file:
        mesh = file.read_mesh(name="Grid")
        return mesh, file.read_meshtags(mesh, "Grid", "part")


def read_msh(path):
    from dolfinx.io.gmsh import read_from_msh

    data = read_from_msh(path, MPI.COMM_SELF)
    assert {name: group.tag for name, group in data.physical_groups.items()}["stud"] == 2
    return data.mesh, data.cell_tags


@pytest.mark.parametrize(("suffix", "read"), [(".xdmf", read_xdmf), (".msh", read_msh)])
def test_a_deck_specimen_with_bars(tmp_path, suffix, read):
    path, settings = tmp_path / f"mesh{suffix}", [f"--set={key}={value}" for key, value in DRAFT.items()]
    done = CliRunner().invoke(app, ["mesh", "shen2020/SC-135F", *settings, "--solids-only", f"--out={path}"])
    assert done.exit_code == 0, done.output
    mesh, tags = read(path)
    specimen = build_specimen(load_case("shen2020/SC-135F", DRAFT))
    assert len(specimen.rebar.segments) and len(specimen.sheet)
    assert len(tags.values) == len(specimen.cells)
    for part in np.unique(specimen.parts):
        theirs = dolfinx.mesh.compute_midpoints(mesh, 3, tags.find(part))
        ours = specimen.points[specimen.cells[specimen.parts == part]].mean(axis=1)
        assert np.sort(theirs, axis=0) == pytest.approx(np.sort(ours, axis=0), abs=1e-6)
