"""A name for some values, under which a result that follows from them can be kept."""

from __future__ import annotations

import hashlib
import io
import pickle
from typing import Any

import numpy as np
import pandas as pd
from pydantic import BaseModel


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


def digest(key: object) -> str:
    pickler = _ValuesAlone(written := io.BytesIO())
    pickler.fast = True
    pickler.dump(key)
    return hashlib.sha256(written.getbuffer()).hexdigest()
