"""The cores that a run takes, seen from outside."""

import os
import subprocess
import sys

import pytest

two_cores = pytest.mark.skipif(len(os.sched_getaffinity(0)) < 2, reason="needs two cores")
# Counts the threads that the solver has started, while it steps.
SCRIPT = """
import os, sys, threading, pushout
if sys.argv[1] == "pinned":
    os.sched_setaffinity(0, [min(os.sched_getaffinity(0))])
if sys.argv[1] == "childless":
    sys.executable = "false"  # the process that is to mesh fails at once
seen = set()
keys = {"mesh.preset": "draft", "test.max_slip": 0.1, "solver.step_factor": 0.1}
cores = int(sys.argv[1]) if sys.argv[1].isdecimal() else None
pushout.run("qi2017/TJ1", "out", overrides=keys, report=False, cores=cores,
            progress=lambda _: seen.add(sum("work" in each.name for each in threading.enumerate())))
print(1 + max(seen))
"""


def threads(folder, how, **variables):
    folder.mkdir(exist_ok=True)
    environment = {
        key: value for key, value in os.environ.items() if not key.startswith("SLURM_")
    } | variables
    return int(subprocess.check_output([sys.executable, "-c", SCRIPT, how], cwd=folder, env=environment))


@two_cores
def test_a_run_takes_the_cores_that_it_may_and_gives_the_same_curve_on_any(tmp_path):
    assert (threads(tmp_path / "all", "default"), threads(tmp_path / "one", "1")) == (2, 1)
    assert threads(tmp_path / "alone", "childless") == 2
    assert len({(tmp_path / name / "out/curve.csv").read_bytes() for name in ("all", "one", "alone")}) == 1


@two_cores
@pytest.mark.parametrize(("how", "variables"), [("pinned", {}), ("2", {"SLURM_CPUS_PER_TASK": "1"})])
def test_it_keeps_to_its_mask_and_to_slurms_allocation(tmp_path, how, variables):
    assert threads(tmp_path, how, **variables) == 1


def test_no_cores_is_refused(tmp_path):
    command = [sys.executable, "-m", "pushout", "run", "qi2017/TJ1", "--cores", "0"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert (done.returncode, "--cores 0" in done.stderr) == (2, True)
