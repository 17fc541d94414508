"""The weak form, written once in UFL. It is total Lagrangian, so its operators never change.

A cell has one stress point. It sees the cell's mean displacement gradient H and four hourglass amplitudes
q, and answers with the first Piola stress P and four hourglass forces Q. The internal virtual work is

    δW = ∫ P : ∇v dX + Σ cells Σ α  Qα · qα(v)
"""

from typing import Any

import numpy as np
import ufl

from .fenics import dolfinx

# The corners of the reference cell in the order of DOLFINx, and the patterns ηζ, ξζ, ξη and ξηζ on them.
CORNERS = np.array([[x, y, z] for z in (-1, 1) for y in (-1, 1) for x in (-1, 1)])
HOURGLASS_PATTERNS = np.array([CORNERS[:, axes].prod(axis=1) for axes in ([1, 2], [0, 2], [0, 1], [0, 1, 2])])
# The weight that makes ∫ pattern² dξ, over the unit cell, equal the sum of the pattern's squares at the corners.
_PATTERN_WEIGHTS = np.array([72, 72, 72, 216])

QUADRATURE_DEGREE = 3  # 2 × 2 × 2 points, which is exact for everything here
dx = ufl.dx(metadata={"quadrature_degree": QUADRATURE_DEGREE})


def jacobian(mesh: Any) -> Any:
    return ufl.algebra.Abs(ufl.JacobianDeterminant(mesh))


def hourglass_patterns(mesh: Any) -> Any:
    """The four patterns as one field on the mesh, weighted for `mode_density`."""
    space = dolfinx.fem.functionspace(mesh, ("DG", 1, (4,)))
    patterns = dolfinx.fem.Function(space)
    patterns.x.array.reshape(-1, 4)[space.dofmap.list] = HOURGLASS_PATTERNS.T * _PATTERN_WEIGHTS
    return patterns


def gradient_density(field: Any) -> Any:
    """Integrates, over a cell, to its volume times the field's mean gradient."""
    return ufl.grad(field)


def mode_density(field: Any, patterns: Any, mesh: Any) -> Any:
    """Integrates, over a cell, to the sum of the field's corner values under each pattern."""
    return (ufl.outer(patterns, field) if field.ufl_shape else patterns * field) / jacobian(mesh)


def virtual_work(P: Any, Q: Any, v: Any, patterns: Any, mesh: Any) -> Any:
    """P must include the part of Q that acts through the mean gradient; see `hexahedron.resist`."""
    return (ufl.inner(P, gradient_density(v)) + ufl.inner(Q, mode_density(v, patterns, mesh))) * dx
