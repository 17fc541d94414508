"""Sweeps on a real Slurm. `make test-slurm` starts a cluster for them; they never use another."""

import os
import shlex
import subprocess

import pytest
from pushout.kernels.cache import cache_root

pytestmark = pytest.mark.skipif(not os.environ.get("PUSHOUT_TEST_CLUSTER"), reason="run `make test-slurm`")

SLURM = ("sweep", "study.toml", "--out", "my cluster", "--executor", "slurm")


def slurm(*command):
    return subprocess.run(command, capture_output=True, text=True, check=True).stdout


def job_ids():
    return slurm("squeue", "--noheader", "--array", "--format=%i").split()


@pytest.fixture(autouse=True)
def empty_queue(bench):
    yield
    slurm("scancel", "--user=root")
    bench.until(lambda: not job_ids())


@pytest.mark.parametrize(("ranks", "strengths"), [(1, [450, 550]), (2, [450])])
def test_a_requeued_job_resumes_and_ends_as_on_a_laptop(bench, ranks, strengths):
    settings = {"partition": "test", "time": "30 min", "ranks": ranks, "setup": ["echo set up $SLURM_JOB_ID"]}
    bench.study(step_factor=6, grid={"stud.fu": strengths}, slurm=settings)
    bench.pushout("sweep", "study.toml", "--out", "laptop", "--jobs", 1, "--ranks", ranks)
    out = bench.folder / "my cluster"

    bench.pushout(*SLURM, "--no-wait", "--jobs", 1, "--memory", "2GB")
    first = min(job_ids())
    shown = slurm("scontrol", "show", "job", first)
    assert all(text in shown for text in ("TimeLimit=00:30:00", "MinMemoryNode=2G", f"CPUs/Task={ranks}"))
    bench.until((out / "fu=450" / ".progress").exists)
    slurm("scancel", "--signal=USR2", first)  # what Slurm sends ahead of the time limit
    bench.until(lambda: "Restarts=1" in slurm("scontrol", "show", "job", first))
    assert (out / "fu=450" / "checkpoint.npz").exists()
    assert bench.until(lambda: bench.outcomes(out)["fu=450"].status == "queued")
    stopped = (out / "fu=450" / "curve.csv").read_text()

    _, told = bench.pushout(*SLURM)
    assert "Submitted" not in told  # the jobs in the queue are waited for, not sent again
    for name in ("summary.csv", "fu=450/curve.csv"):
        assert (out / name).read_text() == (bench.folder / "laptop" / name).read_text()
    assert len(stopped) < len((out / "fu=450" / "curve.csv").read_text())
    assert bench.outcomes(out)["fu=450"].result.ranks == ranks
    logs = "".join(path.read_text() for path in out.glob("_slurm/*/*.out"))
    assert logs.count("set up") == len(strengths) + 1
    bench.until(lambda: not job_ids())
    assert (out / "report.html").exists()
    assert not list(out.rglob("*.pkl"))


def wait_until_requeued(bench, job):
    bench.until(lambda: job not in slurm("squeue", "--array", "--states=R,SI,CG", "--format=%i").split())
    assert "Restarts=1" in slurm("scontrol", "show", "job", job)
    assert (bench.folder / "my cluster/fu=450/checkpoint.npz").exists()  # no periodic one is due for minutes
    assert bench.outcomes("my cluster")["fu=450"].status == "queued"


def test_a_job_that_slurm_requeues_is_finished(bench):
    bench.study(step_factor=6, grid={"stud.fu": [450, "450 MPa"]})  # an array, but only one analysis
    home = bench.folder / "my cluster/fu=450"
    bench.pushout(*SLURM, "--no-wait", "--jobs", 1, "--no-fields")
    first = min(job_ids())
    bench.until((home / ".progress").exists)
    slurm("scontrol", "requeue", first)
    wait_until_requeued(bench, first)
    stopped = (home / "curve.csv").read_text()

    out, told = bench.pushout(*SLURM)
    assert "Submitted" not in told and "2 of 2 runs completed" in out
    assert (home / "curve.csv").read_text().startswith(stopped)
    bench.until(lambda: not job_ids())
    assert not list(home.parent.rglob("*.pkl"))


# The partition `gentle` warns a job with SIGTERM, and leaves it some minutes.
@pytest.mark.parametrize(("partition", "ranks"), [("gentle", 1), ("test", 2)])
def test_a_preempted_job_continues_from_its_checkpoint(bench, partition, ranks):
    def progress():
        return bench.outcomes("my cluster")["fu=450"].progress

    bench.study(step_factor=100, grid={"stud.fu": [450]}, slurm={"partition": partition, "ranks": ranks})
    bench.pushout(*SLURM, "--no-wait", "--no-fields")
    (job,) = job_ids()
    reached = bench.until(progress)
    slurm("sbatch", "--partition=urgent", "--exclusive", "--output=/dev/null", "--wrap=true")
    wait_until_requeued(bench, job)
    (first_report,) = bench.until(lambda: (share := progress()) is not None and [share])
    assert first_report >= reached > 0


def test_a_cancelled_job_saves_its_checkpoint_and_stays_cancelled(bench):
    bench.study(step_factor=100)
    bench.pushout(*SLURM, "--no-wait")
    bench.until((bench.folder / "my cluster/base/.progress").exists)
    slurm("scancel", *job_ids())
    bench.until(lambda: not job_ids())
    assert bench.outcomes("my cluster")["base"].status == "interrupted"
    assert (bench.folder / "my cluster/base/checkpoint.npz").exists()


def test_slurms_variables_neither_override_the_options_nor_hide_the_jobs(bench, monkeypatch):
    bench.study(slurm={"time": 30, "memory": "2 GB", "options": {"hold": True}})
    sbatch = {"JOB_NAME": "mine", "TIMELIMIT": "5", "MEM_PER_CPU": "10", "NO_REQUEUE": "1", "EXPORT": "NONE"}
    sbatch |= {"ARRAY_INX": "3-4", "SIGNAL": "KILL@5", "OUTPUT": "elsewhere", "WAIT": "1"}
    with monkeypatch.context() as patch:
        for name, value in (sbatch | {"PARTITION": "gentle"}).items():
            patch.setenv(f"SBATCH_{name}", value)
        for name, value in {"STATES": "RUNNING", "PARTITION": "urgent", "FORMAT2": "UserName"}.items():
            patch.setenv(f"SQUEUE_{name}", value)
        told = bench.pushout(*SLURM, "--no-wait")[1]
        assert all(f"SBATCH_{name}" in told for name in sbatch)
        assert "Submitted" not in bench.pushout(*SLURM, "--no-wait")[1]
    (job,) = job_ids()
    shown = slurm("scontrol", "show", "job", job)
    # The study names no partition, so the variable does.
    for text in (
        "JobName=pushout-",
        "TimeLimit=00:30:00",
        "MinMemoryNode=2G",
        "Requeue=1",
        "Partition=gentle",
    ):
        assert text in shown
    slurm("scontrol", "release", job)
    assert "1 of 1 runs completed" in bench.pushout(*SLURM)[0]


def test_a_job_without_the_users_environment_keeps_what_its_setup_gives(bench):
    setup = [
        f"export {name}={shlex.quote(os.environ[name])}"
        for name in ("PATH", "PYTHONPATH")
        if name in os.environ
    ]
    setup += [f"export PUSHOUT_CACHE={shlex.quote(str(cache_root()))}"]
    bench.study(slurm={"options": {"export": "NONE"}, "setup": setup})
    assert "1 of 1 runs completed" in bench.pushout(*SLURM)[0]


def test_refused_and_failed_jobs_say_why_and_can_be_sent_again(bench):
    bench.study()
    assert "invalid partition" in bench.pushout(*SLURM, "--partition", "none", status=2)[1]
    assert bench.outcomes("my cluster")["base"].status == "pending"
    assert "ended without a result" in bench.pushout(*SLURM, "--setup", "exit 1", status=3)[0]
    assert "1 of 1 runs completed" in bench.pushout(*SLURM)[0]
