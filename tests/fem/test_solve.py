"""Whole analyses of small specimens."""

import itertools
import math
import os
import shutil
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from pushout.cases.load import load_case
from pushout.errors import InputError
from pushout.fem.crew import NODES_PER_THREAD, RESHARING
from pushout.fem.solve import solve
from pushout.meshes.build import build_specimen
from pushout.meshes.specimen import Part

SMALL = {"mesh.preset": "draft", "layout.rows": 1, "slab.width": 400, "test.max_slip": 1.5}
NAMES = ["qi2017/TJ1", "shen2020/SC-135F"]


def analyse(name, overrides=None, **options):
    case = load_case(name, SMALL | (overrides or {}))
    return solve(case, build_specimen(case), **options)


@pytest.fixture(scope="module", params=NAMES)
def plain(request):
    return request.param, analyse(request.param).history


def test_load_equals_base_reaction_and_the_energy_balances(plain):
    _, history = plain
    late = history.slip > 0.3
    assert history.base_reaction[late].mean() == pytest.approx(history.load[late].mean(), rel=0.005)
    spent = history.internal_energy + history.kinetic_energy + history.contact_work + history.damping_work
    assert spent[late] == pytest.approx(history.external_work[late], rel=0.01)


def test_without_friction_the_welds_carry_the_whole_load():
    history = analyse("qi2017/TJ1", {"test.interface_friction": 0, "test.max_slip": 0.5}).history
    assert history.root_shear[-1] == pytest.approx(history.load[-1], rel=0.01)
    assert history.row_loads[:, 0] == pytest.approx(history.root_shear)


def test_the_supports_give_the_axis_of_loading():
    case = load_case(
        "qi2017/TJ1", SMALL | {"test.base": "fixed", "test.max_slip": 0.2, "solver.step_factor": 0.5}
    )
    specimen = build_specimen(case)
    beam = np.setdiff1d(specimen.cells[specimen.parts == Part.SECTION], specimen.embedding.nodes)
    fixed = specimen.supports.fixed.copy()
    fixed[beam, 2], fixed[specimen.points[:, 2] == case.slab.thickness, 2] = False, True
    pulled = replace(specimen.supports, fixed=fixed, driven=beam, axis=2)
    history = solve(case, replace(specimen, supports=pulled)).history
    assert history.slip[-1] == pytest.approx(0.2, rel=0.01) and history.load[-1] > 5000
    assert [history.root_tension[-1], history.base_reaction[-1]] == pytest.approx(
        [history.load[-1]] * 2, rel=0.05
    )


def test_half_a_specimen_behaves_like_the_whole():
    one_stud = {"layout.per_row": 1, "test.max_slip": 0.6}
    half, whole = (
        analyse("qi2017/TJ1", one_stud | {"mesh.symmetry": flag}).history for flag in (True, False)
    )
    assert half.load.max() == pytest.approx(whole.load.max(), rel=0.01)


def test_a_firmer_base_gives_a_higher_load():
    bases = ("sliding", "friction", "fixed")
    loads = [
        analyse("qi2017/TJ1", {"test.base": base, "test.max_slip": 1}).history.load.max() for base in bases
    ]
    assert np.all(np.diff(loads) > 0.02 * loads[0])


@pytest.mark.parametrize(
    ("key", "value"),
    [("test.transverse_ratio", 0.15), pytest.param("test.transverse_load", 20_000, marks=pytest.mark.slow)],
)
def test_pressing_raises_the_resistance_and_pulling_lowers_it(plain, key, value):
    name, history = plain
    pressed, pulled = (analyse(name, {key: sign * value}).history.load.max() for sign in (1, -1))
    assert pulled < 0.99 * history.load.max() < 0.98 * pressed


@pytest.mark.parametrize("name", NAMES)
def test_fused_equals_ufl(name):
    brief = {"test.max_slip": 0.3, "solver.step_factor": 0.02, "solver.precision": "double"}
    fused, assembled = (analyse(name, brief | {"solver.backend": backend}) for backend in ("fused", "ufl"))
    assert fused.final.plastic_strain.max() > 0
    assert fused.history.load == pytest.approx(assembled.history.load, rel=1e-6, abs=1e-4)


def test_a_run_resumed_on_two_cores_gives_the_same_curve(plain, tmp_path):
    name, history = plain
    checkpoint, calls = tmp_path / "state.npz", iter(range(10**6))
    assert (
        analyse(name, checkpoint=checkpoint, should_stop=lambda: next(calls) == 150).status == "interrupted"
    )
    with pytest.raises(InputError, match="another case"):
        analyse(name, {"stud.fu": 520}, checkpoint=checkpoint)
    steps = []
    assert np.array_equal(
        analyse(name, checkpoint=checkpoint, progress=steps.append, cores=2).history.load, history.load
    )
    assert steps[0].step > 2500
    checkpoint.write_bytes(checkpoint.read_bytes()[:100_000])
    with pytest.raises(InputError, match="damaged"):
        analyse(name, checkpoint=checkpoint)


def test_four_threads_give_the_same_curve():
    brief = {"mesh.preset": "standard", "test.max_slip": 0.2, "solver.step_factor": 0.5}
    one, four = (analyse("shen2020/SC-135F", brief, cores=cores) for cores in (1, 4))
    assert len(one.final.displacement) > 4 * NODES_PER_THREAD
    assert len(one.history.load) > RESHARING  # so the tasks were shared out anew on the way
    assert np.array_equal(four.history.load, one.history.load)
    assert np.array_equal(four.history.internal_energy, one.history.internal_energy)


@pytest.mark.slow
def test_processors_with_and_without_avx512_agree(tmp_path):
    """Either kind can run the other's number of strips, which takes a compilation of its own."""
    brief = {"test.max_slip": 0.3, "solver.step_factor": 0.02, "solver.precision": "double"}
    script = f"""
import numpy as np
from pushout.kernels import strips
strips.STRIPS = 3 - strips.STRIPS
from pushout.cases.load import load_case
from pushout.fem.solve import solve
from pushout.meshes.build import build_specimen
case = load_case("shen2020/SC-135F", {SMALL | brief!r})
np.save("load.npy", solve(case, build_specimen(case)).history.load)
"""
    own_cache = os.environ | {"PUSHOUT_CACHE": str(tmp_path)}
    subprocess.run([sys.executable, "-c", script], cwd=tmp_path, env=own_cache, check=True, timeout=900)
    usual = analyse("shen2020/SC-135F", brief)
    assert usual.final.plastic_strain.max() > 0
    assert np.load(tmp_path / "load.npy") == pytest.approx(usual.history.load, rel=1e-9)


def load_on_two_ranks(folder, name, overrides, audits=math.inf):
    """The load as the second rank has it, of a run that is stopped after so many audits."""
    script = f"""
import itertools
from pathlib import Path
import numpy as np
from pushout.cases.load import load_case
from pushout.fem.solve import solve, world
from pushout.meshes.build import build_specimen
case, calls = load_case({name!r}, {SMALL | overrides!r}), itertools.count()
stop = lambda: next(calls) >= float("{audits}")
load = solve(case, build_specimen(case), checkpoint=Path("state.npz"), should_stop=stop).history.load
if world().rank == 1:
    np.save("load.npy", load)
"""
    mpiexec = shutil.which("mpiexec", path=Path(sys.executable).parent) or "mpiexec"
    subprocess.run([mpiexec, "-n", "2", sys.executable, "-c", script], cwd=folder, check=True, timeout=600)
    return np.load(folder / "load.npy")


@pytest.mark.parametrize("name", NAMES)
def test_two_ranks_equal_one_in_double_precision(name, tmp_path):
    """The base is fixed, so that the slab has no rigid-body modes.

    The forces on those are rounded to 0.001 N in each block of nodes, in either precision, and the blocks
    differ with the ranks. Only the first 0.03 mm are compared: after that, contacts are searched in packs that
    differ too.
    """
    exact = {"solver.precision": "double", "test.base": "fixed", "solver.step_factor": 2}
    calls = itertools.count()
    one = analyse(name, exact, should_stop=lambda: next(calls) >= 50).history.load
    assert len(one) > 25 and one[-1] > 1000
    assert load_on_two_ranks(tmp_path, name, exact, audits=50) == pytest.approx(one, rel=1e-6, abs=1e-6)
    with pytest.raises(InputError, match="Continue it with `mpiexec -n 2`"):
        analyse(name, exact, checkpoint=tmp_path / "state.npz")


def test_two_ranks_agree_with_one(plain, tmp_path):
    name, history = plain
    load = load_on_two_ranks(tmp_path, name, {})
    assert load[50:100] == pytest.approx(history.load[50:100], abs=0.002 * load.max())
    assert load.max() == pytest.approx(history.load.max(), rel=0.01)


def test_a_slab_that_is_pulled_off_gives_no_result():
    solution = analyse("qi2017/TJ1", {"test.transverse_load": "-250 kN", "concrete.fc": 20})
    assert (solution.status, "pulled the slab off" in solution.reason) == ("unstable", True)
    with pytest.raises(InputError, match="they hold 280 kN"):
        analyse("qi2017/TJ1", {"test.transverse_load": "-300 kN"})
