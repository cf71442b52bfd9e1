"""Results that are worked out once: for all the models of a build, or for later builds too."""

from __future__ import annotations

import os
from collections.abc import Callable
from functools import wraps
from pathlib import Path
from typing import ParamSpec, TypeVar

import joblib
from filelock import FileLock

FOLDER_VARIABLE = "COHORTSPAN_KEPT_RESULTS"
"""Only `cohortspan build` sets it, to a folder for one version of the code."""
SHARED_VARIABLE = "COHORTSPAN_SHARED_RESULTS"
"""Likewise, to a folder that is emptied when the build ends."""

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")


def kept_between_builds(function: Callable[Arguments, Result]) -> Callable[Arguments, Result]:
    """For a function of its arguments alone, such as the forecast from one past origin."""

    @wraps(function)
    def recall(*arguments: Arguments.args, **named: Arguments.kwargs) -> Result:
        memory = joblib.Memory(os.environ.get(FOLDER_VARIABLE), verbose=0)
        return memory.cache(function)(*arguments, **named)

    return recall


def shared_within_build(function: Callable[Arguments, Result]) -> Callable[Arguments, Result]:
    """The same, for a fit too large to keep. A second model that needs it waits for the first."""

    @wraps(function)
    def recall(*arguments: Arguments.args, **named: Arguments.kwargs) -> Result:
        if not (folder := os.environ.get(SHARED_VARIABLE)):
            return function(*arguments, **named)
        file = Path(folder, joblib.hash((function.__qualname__, arguments, named)))
        with FileLock(file.with_suffix(".lock")):
            if file.exists():
                return joblib.load(file)
            result = function(*arguments, **named)
            joblib.dump(result, file)
            return result

    return recall


def forget_least_used(folder: Path) -> None:
    joblib.Memory(folder, verbose=0).reduce_size(bytes_limit="100M")
