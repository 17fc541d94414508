"""The ufl backend: DOLFINx assembles the deformation and the internal force at every step."""

from typing import Any

import numpy as np
import ufl

from ..arrays import Floats
from ..kernels.compiled import kernel
from ..kernels.packs import pack, unpack
from ..kernels.tensors import load_mat, load_vec, store_vec
from ..materials.law import Law
from . import forms
from .block import Block
from .discretisation import Discretisation, compile_with
from .elements.hexahedron import Modes, deform, new_deformation, new_stage, resist, respond
from .fenics import dolfinx
from .nodes import Nodes
from .runtime import MPI


@kernel
def _respond_in_place(law: Law, cells: Any, states: Any, audits: Any, auditing: bool, values: Any) -> None:
    """`values` holds the rows of H and the four modes, and is given the forces conjugate to them."""
    deformation, stage = new_deformation(values), new_stage(values)
    for index in range(len(cells)):
        cell, rows = cells[index], values[index]
        modes = Modes(load_vec(rows, 3), load_vec(rows, 4), load_vec(rows, 5), load_vec(rows, 6))
        deform(cell, load_mat(rows), modes, deformation, stage)
        respond(law, cell, states[index], stage)
        P, Q = resist(law, cell, audits[index], auditing, deformation, stage)
        for row, force in enumerate((P.x, P.y, P.z, Q.yz, Q.xz, Q.xy, Q.xyz)):
            store_vec(rows, row, force)


class Assembler:
    def __init__(self, discretisation: Discretisation, nodes: Nodes) -> None:
        mesh, fem = discretisation.mesh, dolfinx.fem
        displacements = fem.functionspace(mesh, ("Lagrange", 1, (3,)))
        per_cell = fem.functionspace(
            mesh, ("DG", 0, (7, 3))
        )  # three rows for H or P, four for the modes or Q
        self.u, self.stress = fem.Function(displacements), fem.Function(per_cell)
        patterns = forms.hourglass_patterns(mesh)

        def work(stress: Any, v: Any) -> Any:
            P, Q = (ufl.as_tensor([stress[row, :] for row in rows]) for rows in (range(3), range(3, 7)))
            form = forms.virtual_work(P, Q, v, patterns, mesh)
            return compile_with(fem.form, form, jit_comm=MPI.COMM_SELF)

        # One form serves both ways: tested with a unit stress, it measures the deformation.
        self.deformation = work(ufl.TestFunction(per_cell), self.u)
        self.internal_force = work(self.stress, ufl.TestFunction(displacements))
        self.rows = np.zeros(len(discretisation.dof_nodes), dtype=np.int64)
        self.rows[displacements.dofmap.list] = nodes.local[discretisation.cell_nodes]
        self.cell_dofs, self.volumes = per_cell.dofmap.list[:, 0], discretisation.operators.volumes

    def add_forces(self, blocks: list[Block], auditing: bool, u: Floats, force: Floats) -> None:
        self.u.x.array[:] = u[self.rows, :3].ravel()
        measured = dolfinx.fem.assemble_vector(self.deformation).array.reshape(-1, 21)
        for block in blocks:
            dofs, volumes = self.cell_dofs[block.members], self.volumes[block.members, None]
            per_volume = np.where(np.arange(21) < 9, 1 / volumes, 1)
            values = np.ascontiguousarray(pack(measured[dofs] * per_volume), dtype=force.dtype)
            _respond_in_place(block.law, block.cells, block.states, block.audits, auditing, values)
            self.stress.x.array.reshape(-1, 21)[dofs] = unpack(values, len(dofs)) * per_volume
        force[self.rows, :3] += dolfinx.fem.assemble_vector(self.internal_force).array.reshape(-1, 3)
