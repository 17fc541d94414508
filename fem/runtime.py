"""Loads MPI, whichever way it was installed. Import it through this module."""

import contextlib

with contextlib.suppress(ModuleNotFoundError):
    import dolfinx_solver  # noqa: F401  the wheel's own libraries must load first; conda-forge has no such module

from mpi4py import MPI

__all__ = ["MPI", "world"]


def world() -> MPI.Intracomm:
    """All ranks of this run."""
    return MPI.COMM_WORLD
