"""Lends gmsh to a piece of work. gmsh has one state for the whole process, which may be the caller's."""

import ctypes
import signal
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

from .aside import aside

_SIGACTION_BYTES = 512  # more than any system's struct sigaction
_one_at_a_time = threading.Lock()


def with_gmsh[T](work: Callable[..., T], *arguments: Any) -> T:
    """`work(gmsh, *arguments)` in a fresh session with default options. All of these must pickle."""
    import gmsh  # loads graphics libraries, which counting cells can do without

    with _one_at_a_time:
        if gmsh.isInitialized():
            # The caller's session. Its options cannot be listed, and so cannot be set aside and put back.
            with aside(with_gmsh, work, *arguments) as outcome:
                return outcome()
        with _keeping_signal_handlers():
            gmsh.initialize(readConfigFiles=False, interruptible=False)
        try:
            gmsh.option.setNumber("General.Terminal", 0)
            return work(gmsh, *arguments)
        finally:
            gmsh.finalize()


@contextmanager
def _keeping_signal_handlers() -> Iterator[None]:
    """The first gmsh.initialize resets SIGTERM, SIGPIPE, SIGHUP and more, behind Python's back.

    The signal module could put them back only from the main thread, and only those that Python had set.
    """
    sigaction = ctypes.CDLL(None).sigaction
    saved = {int(number): ctypes.create_string_buffer(_SIGACTION_BYTES) for number in signal.Signals}
    saved = {number: action for number, action in saved.items() if sigaction(number, None, action) == 0}
    try:
        yield
    finally:
        for number, action in saved.items():
            sigaction(number, action, None)
