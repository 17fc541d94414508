"""Moves vectors between the nodal arrays and lanes. Each node is one load or store of four numbers.

Forces are summed as whole numbers of a small quantum. Such a sum does not depend on its order, so a run
gives the same curve to the last digit however its work is shared among threads.
"""

from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
from llvmlite import ir
from numba.core import cgutils, types

from .compiled import inline, intrinsic, keep_in_memory
from .lanes import Lanes, call_llvm, lanes_of, row_address, shuffle
from .packs import LINE, STRIDE, WIDTH
from .strips import row_start, width_of
from .tensors import Vec

# Quanta per newton, by the bits of a sum. 32 bits hold 17 MN at one node, to within 0.004 N.
QUANTA = {32: 2.0**7, 64: 2.0**36}
STIFFNESS_UNIT = 2.0**11  # N/mm; in this unit stiffnesses fit the same sums


def _addresses(context: Any, builder: Any, signature: Any, args: Any) -> Iterator[Any]:
    if signature.args[0].layout != "C":
        raise TypeError("nodal values must be stored node after node")
    values = context.make_array(signature.args[0])(context, builder, args[0]).data
    node = ir.VectorType(context.get_data_type(signature.args[0].dtype), STRIDE)
    places, number = row_start(context, builder, signature.args[1], *args[1:3]), args[2].type
    for lane in range(width_of(signature.args[1])):
        place = builder.load(builder.gep(places, [number(lane)]))
        yield builder.bitcast(builder.gep(values, [builder.zext(place, number)]), node.as_pointer())


def _joined(builder: Any, vectors: list[Any]) -> Any:
    while len(vectors) > 1:
        picks = list(range(2 * vectors[0].type.count))
        vectors = [shuffle(builder, a, b, picks) for a, b in zip(vectors[::2], vectors[1::2], strict=True)]
    return vectors[0]


def _transposed(builder: Any, rows: list[Any]) -> list[Any]:
    """Four vectors, with each block of 4 × 4 across them transposed, in the shuffles that processors have."""
    width = rows[0].type.count

    def mixed(a: Any, b: Any, picks: tuple[int, ...]) -> Any:
        return shuffle(builder, a, b, [group + pick for group in range(0, width, STRIDE) for pick in picks])

    columns = []
    for at in (0, 2):
        front, back = (mixed(a, b, (at, width + at, at + 1, width + at + 1)) for a, b in (rows[:2], rows[2:]))
        columns += [mixed(front, back, (to, to + 1, width + to, width + to + 1)) for to in (0, 2)]
    return columns


@intrinsic
def _gather(context: Any, values: Any, places: Any, corner: Any) -> Any:
    vector = types.NamedUniTuple(lanes_of(values.dtype, width_of(places)), 3, Vec)

    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        loaded = [builder.load(at, align=4) for at in _addresses(context, builder, signature, args)]
        rows = [_joined(builder, loaded[first::STRIDE]) for first in range(STRIDE)]
        return context.make_tuple(builder, vector, _transposed(builder, rows)[:3])

    return vector(values, places, types.intp), emit


def _in_quanta(builder: Any, force: Any, bits: int) -> Any:
    width = force.type.count
    scaled = builder.fmul(force, force.type([QUANTA[bits]] * width))
    return builder.fptosi(call_llvm(builder, "rint", scaled), ir.VectorType(ir.IntType(bits), width))


@intrinsic
def _scatter_add(context: Any, sums: Any, places: Any, corner: Any, vector: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, args: Any) -> None:
        parts = [builder.extract_value(args[3], axis) for axis in range(3)]
        parts = [_in_quanta(builder, part, sums.dtype.bitwidth) for part in parts]
        rows = _transposed(builder, [*parts, ir.Constant(parts[0].type, None)])
        # By way of the stack, which is cheaper than to pick each node out of a register.
        stack = cgutils.alloca_once(builder, ir.ArrayType(rows[0].type, STRIDE))
        stack.align = LINE
        builder.store(cgutils.pack_array(builder, rows), stack, align=LINE)
        keep_in_memory(builder, stack)
        stored = builder.bitcast(stack, ir.VectorType(rows[0].type.element, STRIDE).as_pointer())
        # One lane after another, since neighbouring cells share nodes.
        for lane, at in enumerate(_addresses(context, builder, signature, args)):
            place = lane % STRIDE * (width_of(places) // STRIDE) + lane // STRIDE
            added = builder.load(builder.gep(stored, [ir.IntType(32)(place)]), align=4)
            builder.store(builder.add(builder.load(at, align=4), added), at, align=4)

    return types.void(sums, places, types.intp, vector), emit


@intrinsic
def _move_sums(context: Any, source: Any, row: Any, target: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, args: Any) -> None:
        here, there = (row_address(context, builder, signature, (args[i], args[1])) for i in (0, 2))
        moved = builder.load(here, align=4)
        nothing, bits = ir.Constant(moved.type, None), ir.IntType(WIDTH)
        some = builder.bitcast(builder.icmp_signed("!=", moved, nothing), bits)
        # A line that is only read stays in the caches of both threads.
        with builder.if_then(builder.icmp_unsigned("!=", some, bits(0))):
            builder.store(builder.add(builder.load(there, align=4), moved), there, align=4)
            builder.store(nothing, here, align=4)

    return types.void(source, types.intp, source), emit


@intrinsic
def _take_sums(context: Any, sums: Any, row: Any) -> Any:
    lanes = lanes_of(types.float32 if sums.dtype.bitwidth == 32 else types.float64)

    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        at, kind = row_address(context, builder, signature, args), context.get_value_type(lanes)
        taken = builder.load(at, align=4)
        builder.store(ir.Constant(taken.type, None), at, align=4)
        return builder.fmul(builder.sitofp(taken, kind), kind([1 / QUANTA[sums.dtype.bitwidth]] * WIDTH))

    return lanes(sums, types.intp), emit


@intrinsic
def _quanta(context: Any, sums: Any) -> Any:
    return types.float64(sums), lambda *_: ir.DoubleType()(QUANTA[sums.dtype.bitwidth])


# `places` is an int32 field of (corners, WIDTH); these move the values of one corner.
gather: Callable[[Any, Any, int], Vec] = _gather
scatter_add: Callable[[Any, Any, int, Vec], None] = _scatter_add
# These clear one row of lanes in an array of sums: by adding it to another array, or by giving it in newtons.
move_sums: Callable[[Any, int, Any], None] = _move_sums
take_sums: Callable[[Any, int], Lanes] = _take_sums
quanta: Callable[[Any], float] = _quanta


@inline
def row(values: Any, index: int) -> Vec:
    """One node's vector, as plain floats."""
    return Vec(np.float64(values[index, 0]), np.float64(values[index, 1]), np.float64(values[index, 2]))


@inline
def add_to_row(values: Any, index: int, factor: float, vector: Vec) -> None:
    values[index, 0] += factor * vector.x
    values[index, 1] += factor * vector.y
    values[index, 2] += factor * vector.z


@inline
def add_to_sum(sums: Any, index: int, factor: float, force: Vec) -> None:
    factor *= quanta(sums)
    sums[index, 0] += np.int64(np.rint(factor * force.x))
    sums[index, 1] += np.int64(np.rint(factor * force.y))
    sums[index, 2] += np.int64(np.rint(factor * force.z))
