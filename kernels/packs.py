"""How the values of many points are stored: in packs of WIDTH, which compiled code reads as lanes."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

WIDTH = 16
STRIDE = 4  # values per node: x, y, z and a spare
LINE, PAGE = 64, 4096  # bytes in a cache line, and in a page of memory
BLOCK = PAGE // (4 * WIDTH)  # rows of lanes. Nodes are stored, summed and shared out in whole blocks.
type Real = type[np.float32] | type[np.float64]
type Record = Any  # one entry of a structured array of packs


@dataclass(frozen=True)
class Layout:
    """The record of one pack, in either precision."""

    corners: int
    fields: dict[str, int]

    def dtype(self, real: Real) -> np.dtype[np.void]:
        places: list[Any] = [("places", np.int32, (self.corners, WIDTH))] if self.corners else []
        return np.dtype(places + [(name, real, (rows, WIDTH)) for name, rows in self.fields.items()])

    def zeros(self, count: int, real: Real) -> NDArray[np.void]:
        return aligned(count, self.dtype(real))


def layout(corners: int = 0, /, **fields: int) -> Layout:
    """Each named field has that many rows of lanes.

    Elements also have the `places` of their corners: STRIDE times the node's number, which is where its values
    start. That product would otherwise be a tenth of a step's instructions.
    """
    return Layout(corners, fields)


def aligned(count: int, dtype: Any) -> NDArray[Any]:
    """Zeros that start on a page.

    No load of lanes then straddles two cache lines. And a core, which reads ahead to the end of a page, does not
    reach from its own block of nodes into another's.
    """
    size = count * np.dtype(dtype).itemsize
    raw = np.zeros(size + PAGE, dtype=np.uint8)
    start = -raw.ctypes.data % PAGE
    return raw[start : start + size].view(dtype)


def pack(values: NDArray[Any], fill: float | None = None) -> NDArray[Any]:
    """(points, ...) to (packs, rows, WIDTH). Spare lanes hold `fill`, or else repeat the last point."""
    rows = values.reshape(len(values), int(np.prod(values.shape[1:])))
    spare = np.repeat(rows[-1:], -len(rows) % WIDTH, axis=0)
    if fill is not None:
        spare[:] = fill
    return np.concatenate([rows, spare]).reshape(-1, WIDTH, rows.shape[1]).transpose(0, 2, 1)


def unpack(field: NDArray[Any], count: int | None = None) -> NDArray[Any]:
    """(packs, rows, WIDTH) back to (points, rows)."""
    return field.transpose(0, 2, 1).reshape(-1, field.shape[1])[:count]
