"""Does a piece of work in another process, while the caller gets on with its own."""

import os
import pickle
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any


@contextmanager
def aside[T](work: Callable[..., T], *arguments: Any) -> Iterator[Callable[[], T]]:
    """Yields a function that waits for `work(*arguments)`, and gives its value or its error. All must pickle.

    That function raises ChildProcessError if the process dies.
    """
    # -P, and this process's own path: the same modules, wherever the caller found them.
    path = os.pathsep.join(str(Path(entry).absolute()) for entry in sys.path)
    with tempfile.TemporaryFile() as question:
        pickle.dump((work, arguments), question)
        question.seek(0)
        child = subprocess.Popen(
            [sys.executable, "-P", "-m", __name__],
            stdin=question,
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            env=os.environ | {"PYTHONPATH": path, "OPENBLAS_NUM_THREADS": "1"},
            start_new_session=True,  # Ctrl-C is for the caller to answer
        )

    def outcome() -> Any:
        answer, told = child.communicate()
        if child.returncode:
            raise ChildProcessError(
                f"Meshing ended with status {child.returncode}: {told.decode(errors='replace')}"
            )
        value, error = pickle.loads(answer)
        if error:
            raise error
        return value

    with child:
        try:
            yield outcome
        finally:
            child.kill()


def _serve() -> None:
    with os.fdopen(os.dup(1), "wb") as answer:
        os.dup2(2, 1)  # whatever a library prints must not mix with the answer
        work, arguments = pickle.load(sys.stdin.buffer)
        outcome: tuple[Any, Exception | None]
        try:
            outcome = work(*arguments), None
        except Exception as error:
            outcome = None, error
        pickle.dump(outcome, answer)
    os._exit(0)  # the caller is waiting, and there is nothing to put away


if __name__ == "__main__":
    _serve()
