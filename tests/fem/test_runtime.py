"""Loading the solver leaves the caller's process as it was."""

import os
import subprocess
import sys

SCRIPT = """
import signal
for number in (signal.SIGHUP, signal.SIGTERM):
    signal.signal(number, lambda number, _: print(signal.Signals(number).name))
import pushout.fem.solve
signal.raise_signal(signal.SIGHUP)
signal.raise_signal(signal.SIGTERM)
"""


def test_mpi_and_petsc_leave_the_signals_alone():
    fresh = {name: value for name, value in os.environ.items() if not name.startswith("UCX_")}
    done = subprocess.run([sys.executable, "-c", SCRIPT], env=fresh, capture_output=True, text=True)
    assert (done.returncode, done.stdout) == (0, "SIGHUP\nSIGTERM\n"), done.stderr
