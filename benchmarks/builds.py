"""The starter and the whole build, a refresh after one new HMD year, and the quick commands.

python -m benchmarks.builds [STARTER_BUILDS [DATA]]

DATA is a data folder with HMD's files in hmd/ and WHO's in who/. The whole build is given HMD's
without their last year and under an earlier date, and the refresh is given them as they are.
"""

import json
import re
import shutil
import statistics
import sys
import tempfile
from pathlib import Path

from benchmarks.measuring import REFERENCE_DATA, measure, require

QUERY = "select sex, remaining_years from life_expectancy where is_default and age = 0 limit 5"
BUILD = ("-m", "cohortspan", "build")
BEHAVIOUR_FOLDERS = {"smoking", "obesity", "quality_adjusted", "effects", "scenarios", "who"}


def behaviour_seconds(target: Path) -> float:
    """The time of the smoking and obesity analyses' dbt nodes, added up as if none overlapped."""
    nodes = json.loads((target / "manifest.json").read_text())["nodes"]
    return sum(
        result["execution_time"]
        for result in json.loads((target / "run_results.json").read_text())["results"]
        if BEHAVIOUR_FOLDERS.intersection(nodes.get(result["unique_id"], {}).get("fqn", ()))
    )


def without_last_year(text: str) -> str:
    lines = re.sub(r"Last modified: [^;]*", "Last modified: 01 Jan 2000", text).splitlines()
    last_year = text.strip().splitlines()[-1].split()[0]
    return "".join(f"{line}\n" for line in lines if not line.lstrip().startswith(last_year))


def main(starter_builds: str = "3", data_folder: str | Path = REFERENCE_DATA / "us") -> None:
    data = Path(data_folder)
    with tempfile.TemporaryDirectory() as home:
        starter_seconds = statistics.median(
            measure("starter build", *BUILD, "--warehouse", Path(home, str(number))).seconds
            for number in range(int(starter_builds))
        )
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
        {
            "the starter build in 60 s": starter_seconds < 60,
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
