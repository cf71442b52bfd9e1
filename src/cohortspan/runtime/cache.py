"""Results that are worked out once: for all the models of a build, or for later builds too.

joblib's store and its hash took a seventh of the backtests' time.
"""

from __future__ import annotations

import hashlib
import io
import os
import pickle
from collections.abc import Callable
from contextlib import suppress
from functools import partial, wraps
from pathlib import Path
from typing import Any, ParamSpec, TypeVar

import numpy as np
import pandas as pd
from filelock import FileLock
from pydantic import BaseModel

FOLDER_VARIABLE = "COHORTSPAN_KEPT_RESULTS"
"""Only `cohortspan build` sets it, to a folder for one version of the code."""
SHARED_VARIABLE = "COHORTSPAN_SHARED_RESULTS"
"""Likewise, to a folder that is emptied when the build ends."""
_MOST_BYTES_KEPT = 100_000_000

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")


def kept_between_builds(function: Callable[Arguments, Result]) -> Callable[Arguments, Result]:
    """For a function of its arguments alone, such as the forecast from one past origin."""

    @wraps(function)
    def recall(*arguments: Arguments.args, **named: Arguments.kwargs) -> Result:
        work = partial(function, *arguments, **named)
        if not (folder := os.environ.get(FOLDER_VARIABLE)):
            return work()
        key = function.__module__, function.__qualname__, arguments, named
        return _stored(Path(folder, _digest(key)), work)

    return recall


def shared_within_build(key: object, work: Callable[[], Result]) -> Result:
    """For a fit too large to keep. A second model that needs it waits for the first.

    `key` must hold all that the result depends on.
    """
    if not (folder := os.environ.get(SHARED_VARIABLE)):
        return work()
    file = Path(folder, _digest(key))
    with FileLock(file.with_suffix(".lock")):
        return _stored(file, work)


class _ValuesAlone(pickle.Pickler):
    """Writes the same bytes for the same values, whichever objects hold them."""

    def reducer_override(self, value: Any) -> Any:
        if isinstance(value, BaseModel):
            return tuple, ([type(value), *value],)
        if type(value) is np.ndarray:
            items = value.tolist() if value.dtype.hasobject else value.tobytes()
            return tuple, ([value.dtype, value.shape, items],)
        if type(value) is pd.DataFrame:
            columns = [(name, rows.dtype, rows.to_numpy()) for name, rows in value.items()]
            return tuple, ([value.index, value.attrs, columns],)
        return NotImplemented


def _digest(key: object) -> str:
    pickler = _ValuesAlone(written := io.BytesIO())
    pickler.fast = True
    pickler.dump(key)
    return hashlib.sha256(written.getbuffer()).hexdigest()


def _stored(file: Path, work: Callable[[], Result]) -> Result:
    # A file that is damaged, or cannot be written, only costs the time that it would have saved.
    with suppress(Exception), file.open("rb") as stored:
        os.utime(file)
        return pickle.load(stored)
    result, draft = work(), file.with_suffix(f".{os.getpid()}")
    with suppress(Exception):
        file.parent.mkdir(parents=True, exist_ok=True)
        with draft.open("wb") as written:
            pickle.dump(result, written, pickle.HIGHEST_PROTOCOL)
        draft.replace(file)
    return result


def forget_least_used(folder: Path) -> None:
    room = _MOST_BYTES_KEPT
    for file in sorted(folder.glob("*"), key=os.path.getmtime, reverse=True):
        if (room := room - file.stat().st_size) < 0:
            file.unlink()
