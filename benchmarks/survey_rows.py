"""A whole build on a simulated NHIS of the reference extracts' size, and on ten times the rows.

python -m benchmarks.survey_rows [ROWS]
"""

import sys
import tempfile
from pathlib import Path

from benchmarks.landing import write_extract
from benchmarks.measuring import measure, require


def main(size: int = 400_000) -> None:
    costs = []
    for rows in (size, 10 * size):
        with tempfile.TemporaryDirectory() as home:
            data, warehouse = Path(home, "data"), Path(home, "warehouse")
            write_extract(data, rows)
            build = ("-m", "cohortspan", "build", "--data", data, "--warehouse", warehouse)
            costs.append(measure("whole build", *build))
    ratio = costs[1].seconds / costs[0].seconds
    print(f"Ten times the rows take {ratio:.1f} times as long.")
    require({"12 times the time": ratio <= 12, "4 GB": costs[1].peak_gigabytes <= 4})


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
