"""A frame's columns as regressors. Unlike formulaic, it keeps missing values and drops aliases."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from cohortspan.stats.base import Array


@dataclass(frozen=True)
class ModelMatrix:
    values: Array
    names: list[str]
    """`intercept`, then `column` for a number and `column=level` for a category."""


def model_matrix(frame: pd.DataFrame, columns: Sequence[str]) -> ModelMatrix:
    """An intercept and the columns, less any regressor that those before it determine.

    A categorical column's reference is its first level that occurs. Missing values get an
    indicator, `column=unknown`.
    """
    regressors: dict[str, Array] = {"intercept": np.ones(len(frame))}
    for name in columns:
        regressors |= list(indicators(frame[name]))[int(frame[name].dtype == "category") :]
    values = np.array(list(regressors.values()), dtype=float)
    kept = independent_columns(values @ values.T)
    return ModelMatrix(np.ascontiguousarray(values[kept].T), [list(regressors)[i] for i in kept])


def indicators(column: pd.Series) -> Iterator[tuple[str, Array]]:
    """A numeric column with its mean in the gaps, or an indicator for every level that occurs."""
    if column.dtype == "category":
        codes = column.cat.codes.to_numpy()
        for code in np.unique(codes[codes >= 0]):
            yield f"{column.name}={column.cat.categories[code]}", codes == code
    elif column.notna().any():
        yield str(column.name), column.fillna(column.mean()).to_numpy(float)
    if column.hasnans:
        yield f"{column.name}=unknown", column.isna().to_numpy()


def independent_columns(products: Array) -> list[int]:
    """Gaussian elimination in column order, passing over each column that has nothing left."""
    left, kept = products.copy(), []
    for index in range(len(products)):
        if left[index, index] > 1e-9 * products[index, index]:
            kept.append(index)
            left -= np.outer(left[index], left[index]) / left[index, index]
    return kept
