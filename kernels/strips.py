"""Strips: as many lanes of a pack as fit one register.

Without AVX-512, sixteen lanes take two of the sixteen registers, and code that holds a few tensors spends half of
its instructions on the stack. Such code runs strip by strip. In it, `any_of` may skip only work that would leave
each lane as it is to the last bit, or a result would depend on the processor.
"""

from collections.abc import Callable
from typing import Any

import numba
import numpy as np
from numba.core import cgutils, codegen, types
from numba.core.typing.templates import AttributeTemplate
from numba.extending import infer_getattr, lower_getattr_generic, models, register_model

from .compiled import intrinsic, keep_in_memory
from .packs import LINE, WIDTH, Layout, Record

_asked: str | None = numba.config.CPU_FEATURES  # type: ignore[attr-defined]
STRIPS = 1 if "+avx512f" in (codegen.get_host_cpu_features() if _asked is None else _asked) else 2


class Strip(types.Type):
    """Of a record. It has the record's fields, each with fewer lanes."""

    def __init__(self, record: Any) -> None:
        super().__init__(f"Strip({record})")
        self.record: Any = record


class _Field(types.Type):
    """Of a strip."""

    def __init__(self, dtype: types.Number) -> None:
        super().__init__(f"StripField({dtype})")
        self.dtype = dtype


@register_model(Strip)
class _StripModel(models.StructModel):
    def __init__(self, manager: Any, kind: Strip) -> None:
        super().__init__(manager, kind, [("record", types.voidptr), ("index", types.intp)])


@register_model(_Field)
class _FieldModel(models.PrimitiveModel):
    def __init__(self, manager: Any, kind: _Field) -> None:
        super().__init__(manager, kind, manager.lookup(kind.dtype).get_data_type().as_pointer())


@infer_getattr
class _Fields(AttributeTemplate):
    key = Strip

    def generic_resolve(self, strip: Strip, name: str) -> _Field:  # type: ignore[override]
        return _Field(strip.record.typeof(name).dtype)


@lower_getattr_generic(Strip)
def _field(context: Any, builder: Any, kind: Strip, strip: Any, name: str) -> Any:
    record, index = cgutils.unpack_tuple(builder, strip, 2)
    number = context.get_data_type(kind.record.typeof(name).dtype)
    start = builder.bitcast(builder.gep(record, [index.type(kind.record.offset(name))]), number.as_pointer())
    return builder.gep(start, [builder.mul(index, index.type(WIDTH // STRIPS))])


def width_of(field: Any) -> int:
    """The lanes in a row of this type of field."""
    return WIDTH // STRIPS if isinstance(field, _Field) else WIDTH


def row_start(context: Any, builder: Any, kind: Any, field: Any, row: Any) -> Any:
    start = field if isinstance(kind, _Field) else context.make_array(kind)(context, builder, field).data
    return builder.gep(start, [builder.mul(row, row.type(WIDTH))])


@intrinsic
def _strip_of(context: Any, record: Any, index: Any) -> Any:
    return Strip(record)(record, types.intp), lambda c, b, signature, args: cgutils.make_anonymous_struct(
        b, [b.bitcast(args[0], cgutils.voidptr_t), args[1]]
    )


strip_of: Callable[[Record, int], Record] = _strip_of


def on_stack(fields: Layout, parked: bool = False) -> Callable[[Any], Record]:
    """A function for compiled code, which makes room for one such record in the precision of a given array.

    The optimiser turns the record into registers, unless it is `parked` and there are too few of those.
    """

    def make_room(context: Any, like: Any) -> Any:
        record = numba.from_dtype(fields.dtype(np.dtype(like.dtype.name).type))

        def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
            room = cgutils.alloca_once(builder, context.get_data_type(record))
            room.align = LINE
            if parked and STRIPS > 1:
                keep_in_memory(builder, room)
            return room

        return record(like), emit

    room: Callable[[Any], Record] = intrinsic(make_room)
    return room
