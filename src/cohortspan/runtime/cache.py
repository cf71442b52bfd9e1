"""Results that are worked out once: for all the models of a build, or for later builds too.

joblib's store and its hash took a seventh of the backtests' time.
"""

from __future__ import annotations

import os
import pickle
from collections.abc import Callable
from contextlib import suppress
from functools import partial, wraps
from pathlib import Path
from typing import ParamSpec, TypeVar

from filelock import FileLock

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
        return _stored(_file_for(key, folder), work)

    return recall


def shared_within_build(key: object, work: Callable[[], Result]) -> Result:
    """For a fit too large to keep. A second model that needs it waits for the first.

    `key` must hold all that the result depends on.
    """
    if not (folder := os.environ.get(SHARED_VARIABLE)):
        return work()
    file = _file_for(key, folder)
    with FileLock(file.with_suffix(".lock")):
        return _stored(file, work)


def _file_for(key: object, folder: str) -> Path:
    # This loads pandas, which a build should not wait for before it starts dbt.
    from cohortspan.runtime.digest import digest

    return Path(folder, digest(key))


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
