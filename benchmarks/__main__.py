"""Run every benchmark, or those named, each in a process of its own."""

import argparse
import os
import subprocess
import sys

from benchmarks.measuring import TRIAL_VARIABLE, require

# Each benchmark, with its arguments in a trial.
BENCHMARKS = {
    "builds": ["1"],
    "survey_rows": ["2000"],
    "landing": ["20000"],
    "notebook": ["100"],
    "scenarios": ["100", "1"],
    "multistate": ["100"],
    "cox": ["20000", "1"],
    "poisson_lee_carter": ["--first-year", "2010"],
    "scoreboard": ["--trial"],
    "steadiness": ["1"],
    "attributable_deaths": ["12000"],
    "rand_hrs": ["100"],
    "weight_change": ["1"],
}


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument("names", nargs="*", metavar="NAME", help=", ".join(BENCHMARKS))
    parser.add_argument("--trial", action="store_true", help="only try each, on small inputs")
    options = parser.parse_args()
    if unknown := set(options.names) - set(BENCHMARKS):
        parser.error(f"there is no benchmark {min(unknown)}")
    environment = os.environ | ({TRIAL_VARIABLE: "1"} if options.trial else {})
    passed = {}
    for name in options.names or BENCHMARKS:
        print(f"\n== {name}", flush=True)
        command = [sys.executable, "-m", f"benchmarks.{name}", *BENCHMARKS[name] * options.trial]
        passed[name] = not subprocess.call(command, env=environment)
    require(passed)


if __name__ == "__main__":
    main()
