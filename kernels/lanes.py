"""Lanes: sixteen numbers that compiled code treats as one.

A law is written for one point, and runs for sixteen at once in the processor's vector registers. Lanes
add, multiply and compare like floats, and mix with them. The one difference is that the points cannot
branch apart: use `where` to choose, and `any_of` to skip work that none of them needs.

Lanes have the precision of the field that they were loaded from, so one kernel serves single and double.
"""

import operator
from collections.abc import Callable
from typing import Any

import numpy as np
from llvmlite import ir
from numba.core import cgutils, types
from numba.extending import lower_builtin, models, register_model, type_callable

from .compiled import intrinsic
from .packs import WIDTH
from .strips import row_start, width_of

type Lanes = Any
type Mask = Any


class _Vector(types.Type):
    """Numbers, or the flags that come of comparing them."""

    def __init__(self, real: types.Float, width: int, flags: bool = False) -> None:
        super().__init__(f"{'Mask' if flags else 'Lanes'}{real.bitwidth}x{width}")
        self.real, self.width, self.flags = real, width, flags


def lanes_of(real: types.Float, width: int = WIDTH) -> _Vector:
    return _Vector(real, width)


def _in_llvm(kind: _Vector) -> ir.VectorType:
    number = ir.FloatType() if kind.real.bitwidth == 32 else ir.DoubleType()
    return ir.VectorType(ir.IntType(1) if kind.flags else number, kind.width)


@register_model(_Vector)
class _VectorModel(models.PrimitiveModel):
    def __init__(self, manager: Any, kind: _Vector) -> None:
        super().__init__(manager, kind, _in_llvm(kind))


def shuffle(builder: Any, first: Any, second: Any, picks: list[int]) -> Any:
    return builder.shuffle_vector(
        first, second, ir.Constant(ir.VectorType(ir.IntType(32), len(picks)), picks)
    )


def _common(kinds: Any) -> _Vector | None:
    """The lanes that go with the vectors among `kinds`, if those agree and the rest are plain numbers."""
    shapes = {(kind.real, kind.width) for kind in kinds if isinstance(kind, _Vector)}
    known = all(isinstance(kind, _Vector | types.Number) for kind in kinds)
    return _Vector(*shapes.pop()) if known and len(shapes) == 1 else None


def _widen(context: Any, builder: Any, signature: Any, values: Any) -> list[Any]:
    """The arguments as vectors, with each plain number copied into every lane."""
    widened, lanes = [], _common(signature.args)
    assert lanes is not None
    for kind, value in zip(signature.args, values, strict=True):
        if not isinstance(kind, _Vector):
            empty = ir.Constant(_in_llvm(lanes), None)
            single = builder.insert_element(
                empty, context.cast(builder, value, kind, lanes.real), ir.IntType(32)(0)
            )
            value = shuffle(builder, single, single, [0] * lanes.width)
        widened.append(value)
    return widened


def _define(function: Any, emit: Callable[..., Any], *, of_flags: bool, to_flags: bool) -> None:
    """Teach numba a function of two operands, of which one may be a plain number."""

    @type_callable(function)
    def _(context: Any) -> Any:
        def typer(left: Any, right: Any) -> Any:
            lanes = _common((left, right))
            suited = all(getattr(kind, "flags", False) == of_flags for kind in (left, right))
            return _Vector(lanes.real, lanes.width, to_flags) if lanes and suited else None

        return typer

    for kinds in ((_Vector, _Vector), (_Vector, types.Number), (types.Number, _Vector)):
        lower_builtin(function, *kinds)(lambda c, b, signature, args: emit(b, *_widen(c, b, signature, args)))


def _arithmetic(name: str) -> Callable[..., Any]:
    # "contract" lets a multiply and an add fuse, and allows no other change to the arithmetic.
    return lambda builder, left, right: getattr(builder, name)(left, right, flags=("contract",))


def _comparison(sign: str) -> Callable[..., Any]:
    return lambda builder, left, right: builder.fcmp_ordered(sign, left, right)


for _name, _operator in (("fadd", "add"), ("fsub", "sub"), ("fmul", "mul"), ("fdiv", "truediv")):
    for _prefix in ("", "i"):
        _define(getattr(operator, _prefix + _operator), _arithmetic(_name), of_flags=False, to_flags=False)
for _name, _operator in (("<", "lt"), ("<=", "le"), (">", "gt"), (">=", "ge")):
    _define(getattr(operator, _operator), _comparison(_name), of_flags=False, to_flags=True)
_define(operator.and_, lambda builder, left, right: builder.and_(left, right), of_flags=True, to_flags=True)
_define(operator.or_, lambda builder, left, right: builder.or_(left, right), of_flags=True, to_flags=True)
type_callable(operator.neg)(lambda context: lambda value: value if isinstance(value, _Vector) else None)
lower_builtin(operator.neg, _Vector)(lambda context, builder, signature, args: builder.fneg(args[0]))


def call_llvm(builder: Any, name: str, value: Any) -> Any:
    """One of LLVM's own functions of a vector."""
    suffix = f"v{value.type.count}{value.type.element.intrinsic_name}"
    kind = ir.FunctionType(value.type, [value.type])
    return builder.call(
        cgutils.get_or_insert_function(builder.module, kind, f"llvm.{name}.{suffix}"), [value]
    )


def _lanewise(kinds: tuple[Any, ...], emit: Callable[..., Any]) -> Any:
    lanes = _common(kinds)
    return lanes and (lanes(*kinds), lambda c, b, sign, args: emit(b, *_widen(c, b, sign, args)))


@intrinsic
def _spread(context: Any, number: Any, like: Any) -> Any:
    return _lanewise((number, like), lambda builder, value, _: value)


@intrinsic
def _round_off(context: Any, like: Any) -> Any:
    epsilon = float(np.finfo(str(like.real)).eps)
    return types.float64(like), lambda *_: ir.DoubleType()(epsilon)


@intrinsic
def _sqrt(context: Any, value: Any) -> Any:
    return _lanewise((value,), lambda builder, x: call_llvm(builder, "sqrt", x))


@intrinsic
def _absolute(context: Any, value: Any) -> Any:
    return _lanewise((value,), lambda builder, x: call_llvm(builder, "fabs", x))


@intrinsic
def _maximum(context: Any, left: Any, right: Any) -> Any:
    return _lanewise((left, right), lambda b, x, y: b.select(b.fcmp_ordered(">", x, y), x, y))


@intrinsic
def _minimum(context: Any, left: Any, right: Any) -> Any:
    return _lanewise((left, right), lambda b, x, y: b.select(b.fcmp_ordered("<", x, y), x, y))


@intrinsic
def _where(context: Any, mask: Any, yes: Any, no: Any) -> Any:
    return _lanewise((mask, yes, no), lambda builder, flags, x, y: builder.select(flags, x, y))


@intrinsic
def _any_of(context: Any, mask: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        bits = ir.IntType(mask.width)
        return builder.icmp_unsigned("!=", builder.bitcast(args[0], bits), bits(0))

    return types.boolean(mask), emit


@intrinsic
def _total(context: Any, value: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        sums, count = args[0], value.width
        while count := count // 2:
            halves = (shuffle(builder, sums, sums, list(range(at, at + count))) for at in (0, count))
            sums = builder.fadd(*halves)
        return context.cast(
            builder, builder.extract_element(sums, ir.IntType(32)(0)), value.real, types.float64
        )

    return types.float64(value), emit


def row_address(context: Any, builder: Any, signature: Any, args: Any) -> Any:
    """Of the lanes numbered by the second argument, in the field that is the first."""
    field = signature.args[0]
    row = ir.VectorType(context.get_data_type(field.dtype), width_of(field))
    return builder.bitcast(row_start(context, builder, field, *args[:2]), row.as_pointer())


@intrinsic
def _load(context: Any, field: Any, row: Any) -> Any:
    return _Vector(field.dtype, width_of(field))(field, types.intp), lambda c, b, signature, args: b.load(
        row_address(c, b, signature, args), align=4
    )


@intrinsic
def _store(context: Any, field: Any, row: Any, value: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, args: Any) -> None:
        builder.store(args[2], row_address(context, builder, signature, args), align=4)

    return types.void(field, types.intp, _Vector(field.dtype, width_of(field))), emit


@intrinsic
def _convert(context: Any, value: Any, like: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        change = builder.fpext if value.real.bitwidth < like.real.bitwidth else builder.fptrunc
        return args[0] if value == like else change(args[0], _in_llvm(like))

    return like(value, like), emit


# The signatures that compiled code calls. `like` is any lanes of the precision wanted.
spread: Callable[[float, Lanes], Lanes] = _spread
convert: Callable[[Lanes, Lanes], Lanes] = _convert
round_off: Callable[[Lanes], float] = _round_off
sqrt: Callable[[Lanes], Lanes] = _sqrt
absolute: Callable[[Lanes], Lanes] = _absolute
maximum: Callable[[Lanes, Lanes], Lanes] = _maximum
minimum: Callable[[Lanes, Lanes], Lanes] = _minimum
where: Callable[[Mask, Lanes, Lanes], Lanes] = _where
any_of: Callable[[Mask], bool] = _any_of
total: Callable[[Lanes], float] = _total
load: Callable[[Any, int], Lanes] = _load
store: Callable[[Any, int, Lanes], None] = _store
