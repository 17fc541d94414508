"""Loads DOLFINx, after MPI. That takes half a second, in which another core can mesh."""

from . import runtime  # noqa: F401

# isort: split
import dolfinx

__all__ = ["dolfinx"]
