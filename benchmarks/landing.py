"""Landing a simulated IPUMS fixed-width extract, beside pandas.read_fwf on the same file.

python -m benchmarks.landing [ROWS]

Landing hashes, parses and checks the file and loads it into DuckDB. read_fwf only parses it, and
does so in chunks, since a whole extract would not fit in memory.
"""

import os
import shutil
import sys
import tempfile
import time
from multiprocessing import get_context
from pathlib import Path
from typing import NamedTuple

YEARS = range(1982, 2019)
REQUIRED_SPEED_UP = 10
MEMORY_LIMIT_GB = 2

READ_FWF = """
import sys
from xml.etree import ElementTree
import pandas as pd
places = ElementTree.parse(sys.argv[1].replace(".dat", ".xml")).iterfind(".//{*}location")
spans = [(int(place.get("StartPos")) - 1, int(place.get("EndPos"))) for place in places]
for chunk in pd.read_fwf(sys.argv[1], colspecs=spans, header=None, chunksize=100_000):
    pass
"""


class Cost(NamedTuple):
    seconds: float
    cpu_seconds: float
    peak_gb: float


def write_extract(folder: Path, size: int) -> None:
    from tests.support.nhis_files import simulated_people, write_ipums

    people = simulated_people(YEARS, size // len(YEARS))
    write_ipums(people, folder)
    print(f"{len(people):,} simulated people, {people.shape[1]} variables")


def measure(*arguments: str | Path) -> Cost:
    """Of one Python process, start-up included."""
    started = time.perf_counter()
    process = os.posix_spawn(sys.executable, [sys.executable, *arguments], os.environ)
    _, status, usage = os.wait4(process, 0)
    if status:
        sys.exit("The measured command failed.")
    cpu_seconds = usage.ru_utime + usage.ru_stime
    return Cost(time.perf_counter() - started, cpu_seconds, usage.ru_maxrss / 1e6)


def main(size: int = 6_000_000) -> None:
    with tempfile.TemporaryDirectory() as scratch:
        data, warehouse = Path(scratch, "data"), Path(scratch, "warehouse")
        # A child's peak memory starts from its parent's, so this process stays small.
        writer = get_context("spawn").Process(target=write_extract, args=(data, size))
        writer.start()
        writer.join()
        ours = measure("-m", "cohortspan", "land", "--data", data, "--warehouse", warehouse)
        shutil.rmtree(warehouse)
        peer = measure("-c", READ_FWF, data / "nhis_00001.dat")
    for name, cost in (("cohortspan land", ours), ("pandas.read_fwf", peer)):
        print(f"{name}  {cost.seconds:.1f} s, {cost.cpu_seconds:.1f} s CPU, {cost.peak_gb:.2f} GB")
    speed_up = peer.seconds / ours.seconds
    print(f"{speed_up:.1f} times as fast, and {peer.cpu_seconds / ours.cpu_seconds:.1f} by CPU")
    if speed_up < REQUIRED_SPEED_UP or ours.peak_gb > MEMORY_LIMIT_GB:
        sys.exit(f"The target is {REQUIRED_SPEED_UP} times the speed, in {MEMORY_LIMIT_GB} GB.")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
