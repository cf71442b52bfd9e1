"""Poisson Lee-Carter against R's gnm: deviance and time, on US men aged 0-100 in 1950-2019.

Needs R with gnm, and a folder with HMD's Deaths_1x1.txt and Exposures_1x1.txt.
"""

import argparse
import json
import subprocess
import timeit
from pathlib import Path

import numpy as np
import pandas as pd
import pyarrow as pa

from benchmarks.measuring import REFERENCE_DATA, peak_gigabytes, require
from cohortspan.readers import hmd
from cohortspan.readers.base import Extract
from cohortspan.stats.poisson_lee_carter import fit_poisson_lee_carter

ROOT = Path(__file__).resolve().parents[1]
GNM = ROOT / "tests/reference/poisson_lee_carter.R"


def _men(path: Path, first_year: int) -> pd.DataFrame:
    table: pa.Table = hmd.FORMAT.read(Extract(str(path), path.name, path)).tables["hmd"]
    cells = table.to_pandas()
    kept = (cells.sex == "male") & (cells.age <= 100) & cells.year.between(first_year, 2019)
    return cells[kept].pivot(index="year", columns="age", values="value")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--hmd", type=Path, default=REFERENCE_DATA / "formats/hmd_usa_2021")
    parser.add_argument("--first-year", type=int, default=1950)
    options = parser.parse_args()
    deaths = _men(options.hmd / "Deaths_1x1.txt", options.first_year).round()
    exposures = _men(options.hmd / "Exposures_1x1.txt", options.first_year)

    tables = deaths.to_numpy(), exposures.to_numpy()
    deviance = fit_poisson_lee_carter(*tables).deviance
    seconds = np.median(timeit.repeat(lambda: fit_poisson_lee_carter(*tables), number=1, repeat=5))
    cells = pd.DataFrame({"deaths": deaths.stack(), "exposure": exposures.stack()})
    printed = subprocess.run(
        ["Rscript", GNM], input=cells.to_csv(), capture_output=True, text=True, check=True
    )
    gnm = json.loads(printed.stdout)
    print(f"cohortspan  deviance {deviance:.2f} in {seconds:.4f} s")
    print(f"gnm         deviance {gnm['deviance']:.2f} in {gnm['seconds']:.4f} s")
    print(f"{gnm['seconds'] / seconds:.0f} times as fast")
    print(f"Peak memory {peak_gigabytes():.2f} GB")
    is_fast = gnm["seconds"] >= 20 * seconds
    require({"gnm's deviance": deviance < gnm["deviance"] + 0.01, "20 times the speed": is_fast})


if __name__ == "__main__":
    main()
