"""What sbatch and squeue are told, seen by stand-ins for them. test_slurm.py has the real ones."""

import os

import pushout
import pytest
from pushout.studies.queue import in_grace_time

STAND_INS = {
    "srun": "exit 1",
    "sbatch": """env >> sbatch.env; sed -n 's/^#SBATCH --job-name=//p' "$1" > name; echo Submitted batch job 7""",
    "squeue": 'echo "$@" > squeue.arguments; [ -n "$SQUEUE_STATES" ] || echo "$(cat name) N/A 7"',
}


@pytest.fixture
def submit(bench, monkeypatch):
    for name, line in STAND_INS.items():
        (bench.folder / name).write_text(f"#!/bin/sh\n{line}\n")
        (bench.folder / name).chmod(0o755)
    monkeypatch.setenv("PATH", f"{bench.folder}{os.pathsep}{os.environ['PATH']}")
    monkeypatch.chdir(bench.folder)

    def sweep(**slurm):
        told = []
        pushout.sweep(bench.study(slurm=slurm), "out", executor="slurm", wait=False, progress=told.append)
        return "\n".join(told)

    return sweep


def test_only_variables_that_would_override_an_option_are_kept_from_sbatch(bench, submit, monkeypatch):
    ignored = ["SBATCH_EXPORT", "SBATCH_JOB_NAME", "SBATCH_MEM_PER_CPU", "SBATCH_PARTITION", "SBATCH_QOS"]
    for name in (*ignored, "SBATCH_ACCOUNT"):
        monkeypatch.setenv(name, "x")
    told = submit(partition="a", memory="1 GB", options={"qos": "b"})
    seen = (bench.folder / "sbatch.env").read_text().splitlines()
    assert [line for line in seen if line.startswith("SBATCH_")] == ["SBATCH_ACCOUNT=x"]
    assert ", ".join(ignored) in told
    assert all(os.environ[name] == "x" for name in ignored)


def test_squeues_variables_do_not_get_a_study_submitted_twice(submit, monkeypatch):
    monkeypatch.setenv("SQUEUE_STATES", "RUNNING")
    assert ["Submitted" in submit() for _ in range(2)] == [True, False]


def test_jobs_are_looked_for_on_the_cluster_that_they_went_to(bench, submit, monkeypatch):
    monkeypatch.setenv("SBATCH_CLUSTERS", "east,west")
    submit()
    monkeypatch.delenv("SBATCH_CLUSTERS")
    assert pushout.load_sweep("out").outcomes[0].status == "queued"
    assert "--clusters=east,west" in (bench.folder / "squeue.arguments").read_text()


@pytest.mark.parametrize(
    ("own_line", "warned"),
    [
        ("7 RUNNING 2026-01-01T10:00:00", True),
        ("7 SIGNALING 2026-01-01T10:00:00", True),
        ("7 RUNNING N/A", False),
        ("7 COMPLETING 2026-01-01T10:00:00", False),
    ],
)
def test_a_job_knows_that_it_is_being_preempted(bench, submit, monkeypatch, own_line, warned):
    (bench.folder / "squeue").write_text(f"#!/bin/sh\necho 8 RUNNING 2026-01-01T10:00:00; echo {own_line}\n")
    monkeypatch.setenv("SLURM_JOB_ID", "7")
    assert in_grace_time() is warned
