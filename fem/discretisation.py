"""DOLFINx's view of a specimen: mesh, partition, function space, and the operators of each cell."""

from dataclasses import dataclass
from typing import Any

import basix
import basix.ufl
import numpy as np
import ufl

from ..arrays import Floats, Ints
from ..files.locks import wait_for_lock
from ..kernels.cache import forms_folder
from . import forms
from .fenics import dolfinx
from .runtime import MPI

TO_DOLFINX = [0, 1, 3, 2, 4, 5, 7, 6]  # the corners of a gmsh hexahedron, in the order of DOLFINx


def compile_with(compiler: Any, *arguments: Any, **options: Any) -> Any:
    """Compile a form or an expression, one process at a time.

    FFCx marks a form that is being compiled with a file, and others wait for it. A process that is killed
    leaves its mark behind, so under the lock any unfinished mark is stale.
    """
    folder = forms_folder()
    with wait_for_lock(folder / "lock"):
        for source in folder.glob("*.c"):
            if not source.with_suffix(".c.cached").exists():
                source.unlink()
        return compiler(*arguments, jit_options={"cache_dir": folder}, **options)


@dataclass(frozen=True)
class Operators:
    """Of each cell that this rank holds."""

    volumes: Floats
    gradients: Floats  # (cells, 8, 3): the mean gradient of each corner's shape function
    warps: Floats  # (cells, 4, 3): the hourglass modes of the undeformed cell itself


class Discretisation:
    def __init__(self, points: Floats, cells: Ints, ranks: Ints, comm: Any) -> None:
        """`ranks` says which rank is to hold each cell."""
        self.comm = comm
        used, compact = np.unique(cells[:, TO_DOLFINX], return_inverse=True)
        given = slice(None) if comm.rank == 0 else slice(0)

        def destinations(*_: Any) -> Any:
            return dolfinx.graph.adjacencylist(ranks[given, None].astype(np.int32))._cpp_object

        partitioner = dolfinx.mesh.create_cell_partitioner(destinations, dolfinx.mesh.GhostMode.none, 2)
        element = ufl.Mesh(basix.ufl.element("Lagrange", "hexahedron", 1, shape=(3,)))
        self.mesh = dolfinx.mesh.create_mesh(
            comm,
            compact.reshape(-1, 8)[given],
            element,
            points[used][given],
            partitioner if comm.size > 1 else None,
        )
        self.space = dolfinx.fem.functionspace(self.mesh, ("Lagrange", 1))
        # This rank's cells, and the nodes of its degrees of freedom, by their numbers in the specimen.
        self.cells: Ints = np.asarray(self.mesh.topology.original_cell_index, dtype=np.int64)
        self.cell_nodes: Ints = cells[self.cells][:, TO_DOLFINX]
        index_map = self.space.dofmap.index_map
        self.dof_nodes = np.zeros(index_map.size_local + index_map.num_ghosts, dtype=np.int64)
        self.dof_nodes[self.space.dofmap.list] = self.cell_nodes
        self.owned_nodes: Ints = self.dof_nodes[: index_map.size_local]
        if not np.allclose(self.space.tabulate_dof_coordinates(), points[self.dof_nodes], atol=1e-6):
            raise RuntimeError("DOLFINx reordered the corners of a cell, which this version does not expect.")
        self.operators = self._tabulate(points[self.cell_nodes])

    def _integrals(self, density: Any) -> Floats:
        """∫ density dX over each cell."""
        points, weights = basix.make_quadrature(basix.CellType.hexahedron, forms.QUADRATURE_DEGREE)
        expression = compile_with(
            dolfinx.fem.Expression, density * forms.jacobian(self.mesh), points, comm=MPI.COMM_SELF
        )
        chunks = np.array_split(np.arange(len(self.cells), dtype=np.int32), len(self.cells) // 4096 + 1)
        return np.concatenate(
            [np.tensordot(expression.eval(self.mesh, cells), np.asarray(weights), (1, 0)) for cells in chunks]
        )

    def _tabulate(self, corners: Floats) -> Operators:
        integrals = self._integrals(forms.gradient_density(ufl.TestFunction(self.space))).transpose(0, 2, 1)
        corners = corners - corners[:, :1]
        volumes = np.einsum("cai,cai->c", corners, integrals) / 3  # the divergence of X is 3
        return Operators(volumes, integrals / volumes[:, None, None], forms.HOURGLASS_PATTERNS @ corners)
