"""Arrays as long rows. A build makes over a thousand, and as frames they would take seconds."""

from __future__ import annotations

import math
from collections.abc import Mapping
from copy import copy
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa


class Grid:
    """`axes` labels the arrays' dimensions in order. A scalar fills a column."""

    def __init__(self, axes: Mapping[str, Any], **values: Any) -> None:
        self._axes, self._values = axes, _flat(values)

    def __len__(self) -> int:
        return math.prod(map(len, self._axes.values()))

    def assign(self, **values: Any) -> Grid:
        """A copy with more columns, as a frame's would be."""
        more = copy(self)
        more._values = self._values | _flat(values)
        return more

    def columns(self) -> dict[str, np.ndarray | pa.Array]:
        """Text is in Arrow's arrays, which repeat it far sooner than numpy's."""
        axes = {name: np.asarray(axis) for name, axis in self._axes.items()}
        places = np.indices([len(axis) for axis in axes.values()]).reshape(len(axes), -1)
        columns = {
            name: (pa.array(axis) if axis.dtype.kind in "OU" else axis).take(at)
            for (name, axis), at in zip(axes.items(), places, strict=True)
        }
        for name, value in self._values.items():
            if isinstance(value, str):
                columns[name] = pa.repeat(value, len(self))
            else:
                columns[name] = value if np.ndim(value) else np.full(len(self), value)
        return columns

    def to_frame(self) -> pd.DataFrame:
        columns = {
            name: column.to_pandas() if isinstance(column, pa.Array) else column
            for name, column in self.columns().items()
        }
        return pd.DataFrame(columns, copy=False)


def _flat(values: Mapping[str, Any]) -> dict[str, Any]:
    """Copies, since a view of one path would keep all the others in memory."""
    return {name: np.asarray(v).flatten() if np.ndim(v) else v for name, v in values.items()}
