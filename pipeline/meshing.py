"""Meshes a run's specimen. Given a second core, it does so while the solver's libraries load."""

import sys
from collections.abc import Callable
from contextlib import suppress

from ..cases.schema import Case
from ..meshes.aside import aside
from ..meshes.specimen import Specimen


def _build(case: Case) -> Specimen:
    from ..meshes.build import build_specimen

    return build_specimen(case)


def mesh_meanwhile(case: Case, cores: int, meanwhile: Callable[[], None]) -> Specimen:
    """`meanwhile` is called only if another process does the meshing."""
    # Most of the time goes to loading gmsh and SciPy, so a process that has them already is quicker alone.
    if cores > 1 and "gmsh" not in sys.modules:
        # A scheduler's signal, or a limit on processes, may stop the other process and leave this one.
        with suppress(OSError), aside(_build, case) as outcome:
            meanwhile()
            return outcome()
    return _build(case)
