"""The fields at one moment: taken by each rank, and put together at the end."""

import numpy as np

from ..arrays import Floats
from ..meshes.specimen import Specimen
from .block import Block
from .solution import Snapshot
from .stepper import Stepper

_CELL_FIELDS = ("von_mises", "pressure", "plastic_strain", "crack_width", "cracked", "damage", "removed")


def _cell_fields(block: Block) -> Floats:
    fields = {name: block.values(name)[:, 0] for name in ("von_mises", "pressure", "plastic_strain")}
    fields["removed"] = 1 - block.values("intact")[:, 0]
    fields["crack_width"], fields["cracked"], fields["damage"] = block.law.damage(block.values)
    return np.array([fields[name] for name in _CELL_FIELDS])


class Frame:
    """One rank's part of a snapshot."""

    def __init__(self, stepper: Stepper) -> None:
        self._stepper, self._structure = stepper, stepper.structure
        self._cells = np.concatenate([block.ids for block in self._structure.blocks])
        self.arrays = {
            "slip": np.zeros(1),
            "load": np.zeros(1),
            "u": np.zeros((self._structure.nodes.owned, 3)),
            "cells": np.zeros((len(_CELL_FIELDS), len(self._cells))),
            "sheet": np.zeros(len(self._structure.sheet_ids)),
        }

    def take(self, slip: float, load: float) -> None:
        """Just after an audit."""
        arrays, structure = self.arrays, self._structure
        arrays["slip"][0], arrays["load"][0] = slip, load
        arrays["u"][:] = self._stepper.displacements()
        arrays["cells"][:] = np.concatenate([_cell_fields(block) for block in structure.blocks], axis=1)
        arrays["sheet"][:] = structure.membrane.plastic_strain()

    def gather(self, specimen: Specimen) -> Snapshot:
        nodes = self._structure.nodes
        u, sheet = np.zeros_like(specimen.points), np.zeros(len(specimen.sheet))
        cells = np.zeros((len(_CELL_FIELDS), len(specimen.cells)))
        share = (nodes.ids[: nodes.owned], self._cells, self._structure.sheet_ids, self.arrays)
        for node_ids, cell_ids, sheet_ids, arrays in nodes.comm.allgather(share) if nodes.shared else [share]:
            u[node_ids], cells[:, cell_ids], sheet[sheet_ids] = arrays["u"], arrays["cells"], arrays["sheet"]
        fields = dict(zip(_CELL_FIELDS, cells, strict=True))
        return Snapshot(
            slip=float(self.arrays["slip"][0]), displacement=u, sheet_plastic_strain=sheet, **fields
        )
