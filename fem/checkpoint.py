"""Saves and restores a running analysis: one .npz file of plain arrays, for all ranks together."""

import hashlib
import json
import zipfile
import zlib
from contextlib import suppress
from pathlib import Path
from typing import Any

import numpy as np

from ..cases.load import case_to_dict
from ..cases.schema import Case
from ..errors import InputError
from ..files.atomic import replacing

FORMAT = 9
_LABELS = ("name", "source", "assumed", "formulae")  # change nothing in the analysis
_DAMAGE = (OSError, EOFError, KeyError, TypeError, ValueError, RuntimeError, zipfile.BadZipFile, zlib.error)


def _header(case: Case, ranks: int) -> dict[str, Any]:
    analysed = {key: value for key, value in case_to_dict(case).items() if key not in _LABELS}
    digest = hashlib.sha256(json.dumps(analysed, sort_keys=True).encode()).hexdigest()
    return {"format": FORMAT, "number of ranks": ranks, "case": digest}


def _on_every_rank(comm: Any, error: Exception | None) -> None:
    """One rank's failure must stop them all, or the others would wait for it for ever."""
    for raised in comm.allgather(error):
        if raised is not None:
            raise raised


def save(path: Path, case: Case, arrays: dict[str, Any], comm: Any) -> None:
    # Gathering makes two copies of what is sent, so rank 0 sends nothing to itself.
    shares, failure = comm.gather(arrays if comm.rank else None), None
    if comm.rank == 0:
        shares[0] = arrays
        named: dict[str, Any] = {
            f"{rank}/{name}": a for rank, share in enumerate(shares) for name, a in share.items()
        }
        try:
            with replacing(path) as temporary, temporary.open("wb") as file:
                np.savez(file, header=np.array(json.dumps(_header(case, comm.size))), **named)
        except OSError as error:
            failure = error
    _on_every_rank(comm, failure)


def _read(path: Path, case: Case, arrays: dict[str, Any], growing: str, comm: Any) -> None:
    cure = "Delete it to start this run again."
    try:
        with path.open("rb") as file, np.load(file, allow_pickle=False) as stored:
            header = json.loads(str(stored["header"]))
            for key, expected in _header(case, comm.size).items():
                if header[key] != expected:
                    detail = "" if key == "case" else f" ({header[key]}, not {expected})"
                    if key == "number of ranks":
                        cure = f"Continue it with `mpiexec -n {header[key]}`, or delete it to start this run again."
                    raise InputError(f"The checkpoint {path} was written with another {key}{detail}. {cure}")
            for name, array in arrays.items():
                values = stored[f"{comm.rank}/{name}"]
                if name == growing and values.ndim == array.ndim:
                    array = arrays[name] = np.empty((len(values), *array.shape[1:]))
                if values.shape != array.shape:
                    raise ValueError(f"{name} has the wrong size")
                array[...] = values
    except InputError:
        raise
    except _DAMAGE as error:
        raise InputError(f"The checkpoint {path} is damaged ({error}). {cure}") from None


def outdated(path: Path) -> bool:
    """Whether an older solver wrote it. Its run can only start again."""
    with suppress(*_DAMAGE), path.open("rb") as file, np.load(file, allow_pickle=False) as stored:
        return bool(json.loads(str(stored["header"]))["format"] < FORMAT)
    return False


def saved_number(path: Path, name: str) -> float:
    """One that is needed to set up the analysis. Zero if it cannot be read, and `restore` then says why."""
    with suppress(*_DAMAGE), path.open("rb") as file, np.load(file, allow_pickle=False) as stored:
        return float(stored[f"0/{name}"])
    return 0.0


def restore(path: Path, case: Case, arrays: dict[str, Any], growing: str, comm: Any) -> None:
    """Fill `arrays` in place. The one named `growing` is replaced, by as many rows as were saved."""
    failure = None
    try:
        _read(path, case, arrays, growing, comm)
    except InputError as error:
        failure = error
    _on_every_rank(comm, failure)
