"""Landing a simulated IPUMS fixed-width extract, beside pandas.read_fwf on the same file.

python -m benchmarks.landing [ROWS]

Landing hashes, parses and checks the file and loads it into DuckDB. read_fwf only parses it, and
does so in chunks, since a whole extract would not fit in memory.
"""

import os
import shutil
import sys
import tempfile
from multiprocessing import get_context
from pathlib import Path

from benchmarks.measuring import measure, require

YEARS = range(1982, 2019)

READ_FWF = """
import sys
from xml.etree import ElementTree
import pandas as pd
places = ElementTree.parse(sys.argv[1].replace(".dat", ".xml")).iterfind(".//{*}location")
spans = [(int(place.get("StartPos")) - 1, int(place.get("EndPos"))) for place in places]
for chunk in pd.read_fwf(sys.argv[1], colspecs=spans, header=None, chunksize=100_000):
    pass
"""


def write_extract(folder: Path, size: int) -> None:
    """In another process, so that this one stays small."""
    writer = get_context("spawn").Process(target=_write, args=(folder, size))
    writer.start()
    writer.join()
    # Otherwise whatever is timed first shares the disk with the writing of this file.
    os.sync()


def _write(folder: Path, size: int) -> None:
    from tests.support.nhis_files import simulated_people, write_ipums

    people = simulated_people(YEARS, size // len(YEARS))
    write_ipums(people, folder)
    print(f"{len(people):,} simulated people, {people.shape[1]} variables")


def main(size: int = 6_000_000) -> None:
    with tempfile.TemporaryDirectory() as scratch:
        data, warehouse = Path(scratch, "data"), Path(scratch, "warehouse")
        write_extract(data, size)
        ours = measure(
            "cohortspan land", "-m", "cohortspan", "land", "--data", data, "--warehouse", warehouse
        )
        shutil.rmtree(warehouse)
        peer = measure("pandas.read_fwf", "-c", READ_FWF, data / "nhis_00001.dat")
    speed_up = peer.seconds / ours.seconds
    print(f"{speed_up:.1f} times as fast, and {peer.cpu_seconds / ours.cpu_seconds:.1f} by CPU")
    require({"10 times the speed": speed_up >= 10, "2 GB": ours.peak_gigabytes < 2})


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
