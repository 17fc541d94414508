"""Loads DOLFINx, after MPI. That takes half a second, in which another core can mesh."""

import contextlib

from . import runtime  # noqa: F401

# DOLFINx starts PETSc, which would take over the signals that ask a run for a checkpoint, and abort on them.
with contextlib.suppress(ImportError):
    import petsc4py

    petsc4py.init(["pushout", "-no_signal_handler"])

import dolfinx

__all__ = ["dolfinx"]
