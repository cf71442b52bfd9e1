"""Frames as people have them: the usual spellings of columns and labels, and numbers as text."""

from __future__ import annotations

import warnings
from collections.abc import Callable, Iterable, Mapping
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from cohortspan.config.settings import Settings, validate_settings
from cohortspan.errors import InputError
from cohortspan.readers import labels


class Supplied:
    """One argument's frame, with our names for its columns. Errors name the argument."""

    def __init__(self, frame: Any, argument: str) -> None:
        self.argument = argument
        if not isinstance(frame, pd.DataFrame):
            hint = " Read HMD's files with read_hmd." if isinstance(frame, str | Path) else ""
            raise InputError(
                f"{argument}: give a pandas DataFrame, not {type(frame).__name__}.{hint}"
            )
        if frame.empty:
            raise self.error("it has no rows")
        named = [name for name in frame.index.names if name and name not in frame.columns]
        frame = frame.reset_index(named).reset_index(drop=True)
        self.given = {labels.column(name) or labels.snake_case(name): name for name in frame}
        ours = pd.Index([labels.column(name) or labels.snake_case(name) for name in frame])
        if ours.has_duplicates:
            twins = frame.columns[ours == ours[ours.duplicated()][0]]
            raise self.error(f"its columns {' and '.join(map(str, twins))} mean the same. Drop one")
        self.frame = frame.set_axis(ours, axis=1)

    def __contains__(self, name: str) -> bool:
        return name in self.frame

    def error(self, cause: str) -> InputError:
        return InputError(f"{self.argument}: {cause}.")

    def require(self, *names: str) -> None:
        if missing := [name for name in names if name not in self]:
            found = ", ".join(map(str, self.given.values()))
            raise self.error(f"it lacks the column {' and '.join(missing)}. It has {found}")

    def numbers(self, name: str) -> pd.Series:
        """A column that cannot be negative. Absent or empty cells are NaN."""
        if name not in self:
            return pd.Series(np.nan, self.frame.index)
        cells = self.frame[name]
        if not pd.api.types.is_numeric_dtype(cells):
            cells = cells.mask(cells.astype(str).str.strip().isin(("", ".", "NA")))
        values = pd.to_numeric(cells, errors="coerce").astype(float)
        for is_wrong, fault in (
            ((values.isna() & cells.notna()) | np.isinf(values), "is not a number"),
            (values < 0, "is negative"),
        ):
            if is_wrong.any():
                row = is_wrong.idxmax()
                raise self.error(f"{name} {fault} in row {row}: {cells[row]}")
        return values

    def whole_numbers(self, name: str) -> pd.Series:
        values = self.numbers(name)
        if (is_wrong := values % 1 != 0).any():
            row = is_wrong.idxmax()
            raise self.error(f"{name} is not a whole number in row {row}: {values[row]}")
        return values.astype(int)

    def decoded(self, name: str, decode: Callable[[Any], Any]) -> pd.Series:
        cells = self.frame[name].astype(object)
        if cells.isna().any():
            raise self.error(f"{name} is empty in row {cells.isna().idxmax()}")
        try:
            return cells.map({label: decode(label) for label in cells.unique()}.__getitem__)
        except ValueError as error:
            raise self.error(str(error)) from error

    def populations(self) -> pd.Series:
        kind = labels.kind_of_column(self.given["population"])
        return self.decoded("population", lambda name: labels.population(name, kind))


def settings_of(keywords: Mapping[str, Any], call: str) -> Settings:
    """A call's keywords as settings. Ranges and numpy's numbers count as lists and numbers."""

    def plain(value: Any) -> Any:
        return (
            np.asarray(value).tolist()
            if isinstance(value, range | np.ndarray | np.generic)
            else value
        )

    return validate_settings({name: plain(value) for name, value in keywords.items()}, call)


def warn(notes: Iterable[str]) -> None:
    for note in notes:
        warnings.warn(note, stacklevel=3)
