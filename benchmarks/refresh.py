"""The whole build beside a refresh after one new HMD year, and the commands that must be quick.

python benchmarks/refresh.py DATA

DATA is a data folder whose HMD files are in hmd/. The whole build is given them without their
last year and under an earlier date, and the refresh is given them as they are.
"""

import os
import re
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

QUERY = "select sex, remaining_years from life_expectancy where is_default and age = 0 limit 5"
LARGEST_REFRESH_SHARE = 0.5


class Cost(NamedTuple):
    seconds: float
    cpu_seconds: float
    peak_megabytes: float


def measure(label: str, *arguments: str | Path, runs: int = 1) -> Cost:
    """The median cost of running Python with the arguments."""
    costs = []
    for _ in range(runs):
        started = time.perf_counter()
        process = subprocess.Popen([sys.executable, *arguments], stdout=subprocess.DEVNULL)
        _, status, usage = os.wait4(process.pid, 0)
        process.returncode = os.waitstatus_to_exitcode(status)
        if process.returncode:
            sys.exit(f"{label} failed.")
        cpu_seconds = usage.ru_utime + usage.ru_stime
        costs.append((time.perf_counter() - started, cpu_seconds, usage.ru_maxrss / 1024))
    cost = Cost(*map(statistics.median, zip(*costs, strict=True)))
    print("{:28} {:7.2f} s, {:7.2f} s of CPU, {:5.0f} MB at peak".format(label, *cost), flush=True)
    return cost


def without_last_year(text: str) -> str:
    lines = re.sub(r"Last modified: [^;]*", "Last modified: 01 Jan 2000", text).splitlines()
    last_year = text.strip().splitlines()[-1].split()[0]
    return "".join(f"{line}\n" for line in lines if not line.lstrip().startswith(last_year))


def main(data: Path) -> None:
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
    with tempfile.TemporaryDirectory() as home:
        folder, warehouse = Path(home, "data"), ("--warehouse", Path(home, "warehouse"))
        (folder / "hmd").mkdir(parents=True)
        for other in set(data.iterdir()) - {data / "hmd"}:
            (folder / other.name).symlink_to(other.resolve())
        for file in (data / "hmd").iterdir():
            (folder / "hmd" / file.name).write_text(without_last_year(file.read_text()))
        build = ("-m", "cohortspan", "build", *warehouse)
        whole = measure("whole build", *build, "--data", folder)
        for file in (data / "hmd").iterdir():
            shutil.copyfile(file, folder / "hmd" / file.name)
        refresh = measure("refresh, one new HMD year", *build)
        idle = measure("refresh, nothing new", *build, runs=5)
        measure("Python importing DuckDB", "-c", "import duckdb", runs=5)
        usage = measure("--help", "-m", "cohortspan", "--help", runs=5)
        query = measure("a small query", "-m", "cohortspan", "query", QUERY, *warehouse, runs=5)
    share, cpu_share = refresh.seconds / whole.seconds, refresh.cpu_seconds / whole.cpu_seconds
    print(
        f"The refresh takes {share:.0%} of the whole build's time and {cpu_share:.0%} of its CPU."
    )
    targets = {
        "a refresh in half of the whole build's time": share < LARGEST_REFRESH_SHARE,
        "a refresh with nothing new in 2 s": idle.seconds < 2,
        "--help and a query in 0.5 s": max(usage.seconds, query.seconds) < 0.5,
    }
    if missed := [target for target, is_met in targets.items() if not is_met]:
        sys.exit(f"Missed: {'; '.join(missed)}.")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
