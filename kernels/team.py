"""Shares a list of tasks among threads that are all inside one kernel, in well under a microsecond.

A step takes a fraction of a millisecond, which is too short for a pool that sleeps between jobs. Each thread
has a stretch of the list as its own, so that its data stays in its cache, and then helps the others. The
leader waits for tasks, never for threads, so a thread that the system has put aside holds nobody up.
"""

import time
from typing import Any

import numpy as np
from llvmlite import ir
from numba.core import cgutils, types

from ..arrays import Ints
from .compiled import inline, intrinsic
from .packs import aligned

# A board has one cache line for each thread's stretch: its tasks not yet taken, and not yet done.
UNTAKEN, UNDONE, END = range(3)
SPINS, YIELDS = 2000, 20_000  # idle rounds before a thread gives way to others, and before it naps
NAP = 200  # µs


def new_board(threads: int) -> Ints:
    return aligned(16 * threads, np.int64).reshape(threads, 16)


def _entry(context: Any, builder: Any, signature: Any, args: Any) -> Any:
    board = context.make_array(signature.args[0])(context, builder, args[0])
    return cgutils.get_item_pointer(context, builder, signature.args[0], board, args[1:3])


@intrinsic
def read(context: Any, board: Any, line: Any, column: Any) -> Any:
    """An entry that another thread may have written, and with it all that it wrote before."""
    return types.int64(board, types.intp, types.intp), lambda c, b, signature, args: b.load_atomic(
        _entry(c, b, signature, args), "acquire", 8
    )


@intrinsic
def _write(context: Any, board: Any, line: Any, column: Any, value: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, args: Any) -> None:
        builder.store_atomic(args[3], _entry(context, builder, signature, args), "release", 8)

    return types.void(board, types.intp, types.intp, types.int64), emit


@intrinsic
def _count_down(context: Any, board: Any, line: Any, column: Any) -> Any:
    """Returns the entry as it was."""
    return types.int64(board, types.intp, types.intp), lambda c, b, signature, args: b.atomic_rmw(
        "sub", _entry(c, b, signature, args), ir.IntType(64)(1), "acq_rel"
    )


_yield: Any = types.ExternalFunction("sched_yield", types.int32())
_sleep: Any = types.ExternalFunction("usleep", types.int32(types.uint32))


_clock: Any = types.ExternalFunction("clock_gettime", types.int32(types.int32, types.voidptr))


@inline
def nanoseconds(scratch: Ints) -> int:
    _clock(time.CLOCK_MONOTONIC, scratch.ctypes)
    return scratch[0] * 1_000_000_000 + scratch[1]


@inline
def idle(rounds: int) -> int:
    if rounds > YIELDS:
        _sleep(NAP)
    elif rounds > SPINS:
        _yield()
    return rounds + 1


@inline
def post(board: Ints, bounds: Ints) -> None:
    """Thread t is offered the tasks from bounds[t] to bounds[t + 1]."""
    for thread in range(len(board) - 1, -1, -1):
        count = bounds[thread + 1] - bounds[thread]
        board[thread, END], board[thread, UNDONE] = bounds[thread + 1], count
        _write(board, thread, UNTAKEN, count)


@inline
def take(board: Ints, thread: int, helping: bool) -> tuple[int, int]:
    """A task and whose stretch it is from, or -1 if all are taken. Call `finish` after it.

    Unless it is `helping`, a thread keeps to its own stretch.
    """
    for offset in range(len(board) if helping else 1):
        owner = thread + offset if thread + offset < len(board) else thread + offset - len(board)
        if read(board, owner, UNTAKEN) > 0:
            left = _count_down(board, owner, UNTAKEN)
            if left > 0:
                return board[owner, END] - left, owner
    return -1, -1


@inline
def finish(board: Ints, owner: int) -> None:
    _count_down(board, owner, UNDONE)


@inline
def wait_for_all(board: Ints) -> None:
    rounds = 0
    for thread in range(len(board)):
        while read(board, thread, UNDONE) > 0:
            rounds = idle(rounds)
