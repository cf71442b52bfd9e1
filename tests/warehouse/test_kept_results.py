"""What a later build recalls, and what it must work out again."""

import os

import numpy as np
import pandas as pd

from cohortspan.config.settings import Settings
from cohortspan.kept import kept_between_builds
from cohortspan.runtime.cache import FOLDER_VARIABLE, forget_least_used

CELLS = np.arange(6.0).reshape(2, 3)


def different_values():
    frame = pd.DataFrame({"sex": ["female", "male"], "rate": [0.1, 0.2]})
    return [
        *(CELLS.copy(), CELLS.reshape(3, 2), CELLS.T, CELLS.view(np.int64), CELLS + 1e-15),
        *(frame, frame[::-1], frame.set_axis([1, 2]), frame.rename(columns={"rate": "share"})),
        *(frame.assign(sex=["female", None]), frame.astype({"sex": "category"})),
        frame.astype({"sex": pd.CategoricalDtype(["male", "female"])}),
        *(np.ma.masked_less(CELLS, limit) for limit in (1, 2)),
        Settings(),
        Settings(seed=1),
        *(Settings(scenarios={"a": {"obesity_plateau": {"from_year": y}}}) for y in (2030, 2031)),
    ]


def test_only_equal_arguments_recall_a_result(tmp_path, monkeypatch):
    monkeypatch.setenv(FOLDER_VARIABLE, str(tmp_path / "kept"))
    calls = []

    @kept_between_builds
    def count(value):
        calls.append(value)
        return len(calls)

    first = [count(value) for value in different_values()]
    assert first == list(range(1, len(first) + 1))
    assert [count(value) for value in different_values()] == first
    assert count(np.asfortranarray(CELLS)) == 1


def test_the_least_used_results_are_forgotten_first(tmp_path, monkeypatch):
    monkeypatch.setattr("cohortspan.runtime.cache._MOST_BYTES_KEPT", 25)
    for used, name in enumerate("bac"):
        (tmp_path / name).write_bytes(bytes(10))
        os.utime(tmp_path / name, (used, used))
    forget_least_used(tmp_path)
    assert sorted(file.name for file in tmp_path.iterdir()) == ["a", "c"]
