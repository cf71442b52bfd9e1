"""Poisson Lee-Carter on the US in 1950-2019: its fit against R's gnm, its paths against pystmomo.

Needs R with gnm, and a folder with HMD's Deaths_1x1.txt and Exposures_1x1.txt. The variable
COHORTSPAN_PYSTMOMO names the Python of an environment that has pystmomo.
"""

import argparse
import json
import os
import subprocess
import time
import timeit
from pathlib import Path

import numpy as np
import pandas as pd
import pyarrow as pa

from benchmarks.hmd_folders import death_rates
from benchmarks.measuring import REFERENCE_DATA, peak_gigabytes, require
from cohortspan.config.settings import Settings
from cohortspan.forecast.mortality.models import fit_model
from cohortspan.forecast.mortality.window import Window
from cohortspan.readers import hmd
from cohortspan.readers.base import Extract
from cohortspan.stats.base import Array
from cohortspan.stats.poisson_lee_carter import fit_poisson_lee_carter

ROOT = Path(__file__).resolve().parents[1]
GNM = ROOT / "tests/reference/poisson_lee_carter.R"
PYSTMOMO = ROOT / "tests/reference/pystmomo_paths.py"
PYSTMOMO_VARIABLE = "COHORTSPAN_PYSTMOMO"
PATHS, RUNS = 1000, 7


def _men(path: Path, first_year: int) -> pd.DataFrame:
    table: pa.Table = hmd.FORMAT.read(Extract(str(path), path.name, path)).tables["hmd"]
    cells = table.to_pandas()
    kept = (cells.sex == "male") & (cells.age <= 100) & cells.year.between(first_year, 2019)
    return cells[kept].pivot(index="year", columns="age", values="value")


def _beside_pystmomo(folder: Path, first_year: int) -> dict[str, bool]:
    """Both fit each sex and make every path's rates to 2060: pystmomo to age 100, and we to 110."""
    if not (python := os.environ.get(PYSTMOMO_VARIABLE)):
        return {f"pystmomo, which was not run since {PYSTMOMO_VARIABLE} is not set": False}
    settings = Settings(first_fit_year=first_year, last_fit_year=2019, jump_off="fitted")
    window = Window.cut(death_rates(folder, first_year), pd.DataFrame(), settings)

    def forecast() -> Array:
        return fit_model("poisson_lee_carter", window, PATHS).death_rates(window.histories)

    seconds = np.median(timeit.repeat(forecast, timer=time.process_time, number=1, repeat=RUNS))
    rates, exposures = window.past.rates[..., :101], window.past.exposures[..., :101]
    job = {
        "deaths": (rates * exposures).tolist(),
        "exposures": exposures.tolist(),
        "years": window.past.years.tolist(),
        "horizon": len(window.future_years),
        "paths": PATHS,
        "runs": RUNS,
    }
    peer = json.loads(subprocess.check_output([python, PYSTMOMO], input=json.dumps(job), text=True))
    apart = np.abs(np.log(forecast()[0, :, -1, :101] / peer["median_rates"])).mean()
    print(
        f"With {PATHS:,} paths: cohortspan {seconds:.3f} s, pystmomo {peer['seconds']:.3f} s of CPU"
    )
    print(f"{peer['seconds'] / seconds:.1f} times as fast, with rates {apart:.1%} apart in 2060")
    return {"pystmomo's rates": apart < 0.03, "3 times its speed": peer["seconds"] >= 3 * seconds}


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
    targets = _beside_pystmomo(options.hmd, options.first_year)
    print(f"Peak memory {peak_gigabytes():.2f} GB")
    is_fast = gnm["seconds"] >= 20 * seconds
    is_as_good = deviance < gnm["deviance"] + 0.01
    require({"gnm's deviance": is_as_good, "20 times the speed": is_fast} | targets)


if __name__ == "__main__":
    main()
