"""Reading a simulated Stata file of RAND HRS's size, beside pandas.read_stata on the same columns.

python -m benchmarks.rand_hrs [PEOPLE]
"""

import re
import sys
import tempfile
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from pathlib import Path

import numpy as np
import pandas as pd

from cohortspan.readers import rand_hrs
from cohortspan.readers.base import Extract
from tests.support.simulated_hrs import simulated_hrs

UNUSED_COLUMNS = 18_000


def write(path: Path, size: int) -> list[str]:
    used = simulated_hrs(size, waves=16)
    unused = pd.DataFrame(np.ones((size, UNUSED_COLUMNS), np.int16)).add_prefix("unused")
    used.join(unused).to_stata(path, write_index=False, version=118)
    return list(used)


def with_cohortspan(path: Path, columns: list[str]) -> int:
    reading = rand_hrs.FORMAT.read(Extract(path.name, path.name, path))
    return sum(map(len, reading.tables["rand_hrs"]))


def with_pandas(path: Path, columns: list[str]) -> int:
    return int(pd.read_stata(path, columns=columns).drop(columns="hhidpn").count().sum())


def measure(read: Callable[[Path, list[str]], int], path: Path, columns: list[str]) -> str:
    started = time.process_time()
    cells = read(path, columns)
    seconds = time.process_time() - started
    peak = int(re.findall(r"VmHWM:\s*(\d+)", Path("/proc/self/status").read_text())[0]) / 1024
    return f"{read.__name__}: {cells:,} cells, CPU {seconds:.1f} s, peak memory {peak:.0f} MB"


def main(size: int = 45_234) -> None:
    fresh_processes = ProcessPoolExecutor(1, get_context("spawn"), max_tasks_per_child=1)
    with tempfile.TemporaryDirectory() as folder, fresh_processes as pool:
        path = Path(folder, "simulated.dta")
        columns = pool.submit(write, path, size).result()
        print(f"{size:,} simulated people, {path.stat().st_size / 1e9:.2f} GB")
        for read in (with_cohortspan, with_pandas):
            print(pool.submit(measure, read, path, columns).result())


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
