"""Death rates from HMD's files with no warehouse, by the rules of the hmd_death_rates model."""

from __future__ import annotations

import itertools
import tempfile
from collections.abc import Iterator
from pathlib import Path

import pandas as pd
import pyarrow as pa

from cohortspan.errors import InputError
from cohortspan.readers import hmd, hmd_download
from cohortspan.readers.base import Extract
from cohortspan.readers.folders import data_files
from cohortspan.readers.registry import identify
from cohortspan.readers.unpack import unpack

_CELL = ["population", "sex", "year", "age"]
_COUNTS_AND_RATES = ("deaths", "death_rate", "exposure")
_UNDATED = pd.Timestamp("1900-01-01")


def read_death_rates(path: str | Path) -> pd.DataFrame:
    """Population, sex, year, age, death_rate and exposure, from a file, a folder or a zip.

    Rates are as published, so they may be zero or missing. Other kinds of file are passed over.
    """
    path = Path(path).expanduser()
    if not path.exists():
        raise InputError(f"{path}: there is no such file or folder.")
    files = list(_files(path))
    titled = [cells for cells in files if cells.population.notna().all()]
    untitled = [_identified(cells, titled) for cells in files if cells.population.isna().any()]
    rates = _rates(_newest(pd.concat([*titled, *untitled]))) if files else pd.DataFrame()
    if rates.empty:
        raise InputError(
            f"{path}: nothing there gives death rates by single age and year. Add Mx_1x1.txt, or "
            "both Deaths_1x1.txt and Exposures_1x1.txt, or mltper_1x1.txt and fltper_1x1.txt."
        )
    return rates


def _files(path: Path) -> Iterator[pd.DataFrame]:
    for file in data_files(path, skip=set()):
        with tempfile.TemporaryDirectory() as scratch:
            for extract in unpack(file, Path(scratch)):
                if hmd.FORMAT.recognises(extract) or hmd_download.is_needed(extract):
                    cells = identify(extract).read(extract).tables.get("hmd")
                    if isinstance(cells, pa.Table):
                        yield _whole(extract, cells.to_pandas(date_as_object=False))


def _whole(extract: Extract, cells: pd.DataFrame) -> pd.DataFrame:
    ages = cells.groupby(_CELL[:3], dropna=False).age.agg(["size", "nunique", "max"])
    if len(wrong := ages[(ages != [111, 111, 110]).any(axis=1)]):
        cause = f"{wrong.index[0][2]} does not have each age from 0 to 110+ once"
        raise extract.error(cause, "Download it again")
    if (cells.value < 0).any():
        raise extract.error("a value is negative", "Download it again")
    return cells.assign(file=extract.label, vintage=cells.vintage.fillna(_UNDATED))


def _identified(cells: pd.DataFrame, titled: list[pd.DataFrame]) -> pd.DataFrame:
    """A file that has lost its title, as whatever it reconciles with at every age below 80."""

    def values(file: pd.DataFrame) -> pd.Series:
        return file[file.age < 80].set_index(_CELL[1:]).value.dropna()

    siblings = [part for file in titled for _, part in file.groupby(["population", "sex"])]
    if cells.quantity.iloc[0] == "life_table":
        own = values(cells).droplevel("sex")
        for rates in (part for part in siblings if part.quantity.iloc[0] == "death_rate"):
            if (own - values(rates).droplevel("sex").reindex(own.index)).abs().le(6e-6).all():
                return cells.assign(**rates.iloc[0][["population", "sex", "vintage"]])
    else:
        own = values(cells)
        parts = [part for file in titled for _, part in file.groupby("population")]
        for one, other in itertools.combinations(parts, 2):
            lacking = set(_COUNTS_AND_RATES) - {one.quantity.iloc[0], other.quantity.iloc[0]}
            if len(lacking) == 1 and one.population.iloc[0] == other.population.iloc[0]:
                given = {f.quantity.iloc[0]: values(f).reindex(own.index) for f in (one, other)}
                if _reconcile(*(given.get(name, own) for name in _COUNTS_AND_RATES)):
                    return cells.assign(
                        population=one.population.iloc[0],
                        quantity=lacking.pop(),
                        vintage=max(one.vintage.iloc[0], other.vintage.iloc[0]),
                    )
    raise InputError(
        f"{cells.file.iloc[0]}: it has no title line, and no titled HMD files beside it reconcile "
        "with it, so what it holds is unknown. Download it again with its title."
    )


def _reconcile(deaths: pd.Series, death_rate: pd.Series, exposure: pd.Series) -> bool:
    rounding = 0.02 + 1e-6 * exposure + 0.01 * death_rate.clip(upper=2)
    return bool(((deaths - death_rate * exposure).abs() <= rounding).all())


def _newest(cells: pd.DataFrame) -> pd.DataFrame:
    if "USA" in set(cells.population[cells.database == "hmd"]):
        cells = cells[(cells.database == "hmd") | (cells.population != "USA")]
    key = ["quantity", *_CELL]
    cells = cells.drop_duplicates([*key, "vintage", "value"]).sort_values([*key, "vintage"])
    older = cells.groupby(key)[["file", "vintage", "value"]].shift()
    is_unordered = (older.vintage == cells.vintage) | (
        (older.vintage == _UNDATED) & (older.value != cells.value) & cells.value.notna()
    )
    if is_unordered.any():
        raise InputError(
            f"{older.file[is_unordered].iloc[0]} and {cells.file[is_unordered].iloc[0]}: they "
            "differ, and their titles do not say which is newer. Remove one."
        )
    return cells.drop_duplicates(key, keep="last")


def _rates(cells: pd.DataFrame) -> pd.DataFrame:
    """The newest of the rates, deaths over exposures, and the life table, in that order."""
    value, vintage = (
        cells.pivot(index=_CELL, columns="quantity", values=name).reindex(
            columns=[*_COUNTS_AND_RATES, "life_table"]
        )
        for name in ("value", "vintage")
    )
    vintage = vintage.apply(pd.to_datetime)
    value["ratio"] = value.deaths / value.exposure.where(value.exposure > 0)
    vintage["ratio"] = vintage[["deaths", "exposure"]].min(axis=1, skipna=False)
    newest = vintage[["death_rate", "ratio", "life_table"]].max(axis=1)
    rate = value.ratio.where(vintage.ratio == newest, value.life_table)
    rate = value.death_rate.where(vintage.death_rate == newest, rate)
    rates = pd.DataFrame({"death_rate": rate, "exposure": value.exposure})[newest.notna()]
    return rates.reset_index().astype({"year": "int64", "age": "int64"})
