"""Reading a simulated Stata file of RAND HRS's size, beside pandas.read_stata on the same columns.

python -m benchmarks.rand_hrs [PEOPLE]
"""

import sys
import tempfile
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from pathlib import Path

import numpy as np
import pandas as pd

from benchmarks.measuring import measure
from tests.support.simulated_hrs import simulated_hrs

UNUSED_COLUMNS = 18_000
WITH_COHORTSPAN = """
import pathlib, sys
from cohortspan.readers import base, rand_hrs
path = pathlib.Path(sys.argv[1])
list(rand_hrs.FORMAT.read(base.Extract(path.name, path.name, path)).tables["rand_hrs"])
"""
WITH_PANDAS = "import sys, pandas; pandas.read_stata(sys.argv[1], columns=sys.argv[2:])"


def write(path: Path, size: int) -> list[str]:
    used = simulated_hrs(size, waves=16)
    unused = pd.DataFrame(np.ones((size, UNUSED_COLUMNS), np.int16)).add_prefix("unused")
    used.join(unused).to_stata(path, write_index=False, version=118)
    return list(used)


def main(size: int = 45_234) -> None:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "simulated.dta")
        # In another process, so that this one stays small.
        with ProcessPoolExecutor(1, get_context("spawn")) as writer:
            columns = writer.submit(write, path, size).result()
        print(f"{size:,} simulated people, {path.stat().st_size / 1e9:.2f} GB")
        ours = measure("cohortspan's reader", "-c", WITH_COHORTSPAN, path)
        peer = measure("pandas.read_stata", "-c", WITH_PANDAS, path, *columns)
    speed_up, share = peer.seconds / ours.seconds, ours.peak_gigabytes / peer.peak_gigabytes
    print(f"{speed_up:.1f} times as fast, in {share:.0%} of the memory")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
