"""Run every benchmark of speed, or those named, each in a process of its own.

python -m benchmarks [NAME]...
"""

import subprocess
import sys

from benchmarks.measuring import require

SPEED = (
    "builds",
    "survey_rows",
    "landing",
    "multistate",
    "cox",
    "poisson_lee_carter",
    "attributable_deaths",
)

if __name__ == "__main__":
    passed = {}
    for name in sys.argv[1:] or SPEED:
        print(f"\n== {name}", flush=True)
        passed[name] = not subprocess.call([sys.executable, "-m", f"benchmarks.{name}"])
    require(passed)
