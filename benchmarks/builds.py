"""Builds beside those of the first release, a refresh after a new HMD year, and quick commands.

python -m benchmarks.builds [STARTER_BUILDS [DATA]]

DATA is a data folder with HMD's files in hmd/ and WHO's in who/. The whole build is given HMD's
without their last year and under an earlier date, and the refresh is given them as they are.
"""

import compileall
import json
import os
import re
import shutil
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path

from benchmarks.measuring import (
    REFERENCE_DATA,
    TRIAL_VARIABLE,
    Cost,
    measure,
    parsed_nodes,
    require,
)

QUERY = "select sex, remaining_years from life_expectancy where is_default and age = 0 limit 5"
BUILD = ("-m", "cohortspan", "build")
RELEASED = "8d9c248"
POPULATIONS = (REFERENCE_DATA / "countries", REFERENCE_DATA / "us_2026/hmd_2025")
BEHAVIOUR_FOLDERS = {"smoking", "obesity", "quality_adjusted", "effects", "scenarios", "who"}


def behaviour_seconds(target: Path) -> float:
    """The time of the smoking and obesity analyses' dbt nodes, added up as if none overlapped."""
    folders = {name: node.fqn for name, node in parsed_nodes(target).items()}
    return sum(
        result["execution_time"]
        for result in json.loads((target / "run_results.json").read_text())["results"]
        if BEHAVIOUR_FOLDERS.intersection(folders.get(result["unique_id"], ()))
    )


def without_last_year(text: str) -> str:
    lines = re.sub(r"Last modified: [^;]*", "Last modified: 01 Jan 2000", text).splitlines()
    last_year = text.strip().splitlines()[-1].split()[0]
    return "".join(f"{line}\n" for line in lines if not line.lstrip().startswith(last_year))


def released_code(home: Path) -> Path | None:
    """The first release's package, from the clone's history."""
    archive, clone = home / "released.zip", Path(__file__).parents[1]
    if subprocess.call(["git", "-C", clone, "archive", "--output", archive, RELEASED]):
        print(f"This copy's history lacks commit {RELEASED}, so nothing is timed beside it.")
        return None
    shutil.unpack_archive(archive, home / "released")
    compileall.compile_dir(home / "released/src", quiet=1)
    return home / "released/src"


def first_build(label: str, *arguments: str | Path, code: Path | None = None) -> Cost:
    with tempfile.TemporaryDirectory() as warehouse:
        return measure(label, *BUILD, "--warehouse", warehouse, *arguments, code=code)


def beside_the_release(code: Path, rounds: int) -> dict[str, bool]:
    """The builds take turns, so that a slow spell of the machine falls on all of them."""
    starters = [
        (
            first_build(f"starter, {RELEASED}", code=code).seconds,
            first_build("starter").seconds,
            first_build("starter, core alone", "--set", "paper_analyses=false").seconds,
        )
        for _ in range(rounds)
    ]
    released, starter, core = map(statistics.median, zip(*starters, strict=True))
    folders = POPULATIONS[TRIAL_VARIABLE in os.environ :]
    data = [argument for folder in folders for argument in ("--data", str(folder))]
    before = first_build(f"20 populations, {RELEASED}", *data, code=code)
    many = first_build("20 populations", *data)
    print(
        f"Of the time of {RELEASED}, the starter takes {starter / released:.2f}, its core alone "
        f"{core / released:.2f}, and the 20 populations {many.seconds / before.seconds:.2f}."
    )
    return {
        "the starter in 0.75 of the released time": starter <= 0.75 * released,
        "its core in 0.5": core <= 0.5 * released,
        "20 populations in 0.75": many.seconds <= 0.75 * before.seconds,
        "20 populations in 4 GB": many.peak_gigabytes < 4,
    }


def main(starter_builds: str = "3", data_folder: str | Path = REFERENCE_DATA / "us") -> None:
    data = Path(data_folder)
    with tempfile.TemporaryDirectory() as home:
        code = released_code(Path(home))
        targets = beside_the_release(code, int(starter_builds)) if code else {RELEASED: False}
        folder, warehouse = Path(home, "data"), ("--warehouse", Path(home, "warehouse"))
        (folder / "hmd").mkdir(parents=True)
        for other in set(data.iterdir()) - {data / "hmd"}:
            (folder / other.name).symlink_to(other.resolve())
        for file in (data / "hmd").iterdir():
            (folder / "hmd" / file.name).write_text(without_last_year(file.read_text()))
        build = (*BUILD, *warehouse)
        whole = measure("whole build", *build, "--data", folder)
        behaviours = behaviour_seconds(Path(home, "warehouse/work/target"))
        lands = ("-m", "cohortspan", "land", "--warehouse", Path(home, "landed"))
        behaviours += measure("landing WHO's file", *lands, "--data", data / "who").seconds
        print(f"The smoking and obesity analyses take at most {behaviours:.0f} s of the build.")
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
    require(
        targets
        | {
            "the whole build in 3 minutes and 4 GB": whole.seconds < 180
            and whole.peak_gigabytes < 4,
            "the smoking and obesity analyses in 60 s": behaviours < 60,
            "a refresh in half of the whole build's time": share < 0.5,
            "a refresh with nothing new in 2 s": idle.seconds < 2,
            "--help and a query in 0.5 s": max(usage.seconds, query.seconds) < 0.5,
        }
    )


if __name__ == "__main__":
    main(*sys.argv[1:])
