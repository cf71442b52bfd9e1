"""Results that outlast a build, such as the forecasts from origins that a new year leaves alone."""

from __future__ import annotations

import os
from collections.abc import Callable
from functools import wraps
from pathlib import Path
from typing import ParamSpec, TypeVar

from joblib import Memory

FOLDER_VARIABLE = "COHORTSPAN_KEPT_RESULTS"
"""Only `cohortspan build` sets it, to a folder for one version of the code."""

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")


def kept_between_builds(function: Callable[Arguments, Result]) -> Callable[Arguments, Result]:
    """For a function whose result depends on its arguments alone."""

    @wraps(function)
    def recall(*arguments: Arguments.args, **named: Arguments.kwargs) -> Result:
        memory = Memory(os.environ.get(FOLDER_VARIABLE), verbose=0)
        return memory.cache(function)(*arguments, **named)

    return recall


def forget_least_used(folder: Path) -> None:
    Memory(folder, verbose=0).reduce_size(bytes_limit="100M")
