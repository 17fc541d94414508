"""Asks Slurm which of a study's jobs it still holds. squeue serves, since not every cluster has sacct."""

import os
import secrets
import shutil
import subprocess
from collections import defaultdict
from collections.abc import Iterable
from contextlib import suppress

from ..errors import InputError

PATIENCE = 120  # s


class QueueError(InputError):
    """Slurm did not answer, so nothing is known of the jobs."""


def job_name(clusters: str = "") -> str:
    """A new name. It records where the job goes, since squeue looks at another cluster only when asked to."""
    return f"pushout-{secrets.token_hex(4)}" + (f"@{clusters.replace(',', '+')}" if clusters else "")


def _squeue(*options: str) -> list[list[str]]:
    # SQUEUE_PARTITION, SQUEUE_STATES and the like would hide jobs, which would then be submitted again.
    environment = {name: value for name, value in os.environ.items() if not name.startswith("SQUEUE_")}
    command = ["squeue", "--all", "--noheader", *options]
    try:
        done = subprocess.run(
            command, env=environment, capture_output=True, text=True, check=True, timeout=PATIENCE
        )
    except (subprocess.CalledProcessError, subprocess.TimeoutExpired) as error:
        cause = str(error.stderr or "no answer").strip()
        raise QueueError(
            f"squeue cannot say which jobs of this study are queued ({cause}). Try later."
        ) from None
    return [line.split() for line in done.stdout.splitlines()]


def queued(jobs: Iterable[str]) -> dict[str, str]:
    """Slurm's own id for each job, named NAME/INDEX, that is still pending or running."""
    by_clusters = defaultdict(list)
    for name in sorted({job.partition("/")[0] for job in jobs if job}):
        by_clusters[name.partition("@")[2].replace("+", ",")].append(name)
    if not shutil.which("squeue"):
        return {}
    rows = []
    for clusters, names in by_clusters.items():
        where = [f"--clusters={clusters}"] if clusters else []
        rows += _squeue("--array", "--format=%j %K %i", f"--name={','.join(names)}", *where)
    # submitit sends a single run as a plain job, which has no index.
    return {f"{row[0]}/{row[1] if row[1].isdigit() else 0}": row[2] for row in rows if len(row) == 3}


def in_grace_time() -> bool:
    """Whether the job that this process is part of has been told that it will be preempted, and still runs."""
    job = os.environ["SLURM_JOB_ID"]
    with suppress(QueueError):
        # The first job of an array stands for all of them, so its own line has to be picked out.
        for row in _squeue(f"--jobs={job}", "--Format=JobID,State,PreemptTime"):
            # Until every node has confirmed the warning, the state is SIGNALING.
            if row[:2] in ([job, "RUNNING"], [job, "SIGNALING"]) and row[2:] != ["N/A"]:
                return True
    return False
