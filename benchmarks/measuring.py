"""What the benchmarks share: the cost of a process, and the verdict on their targets."""

import os
import resource
import statistics
import subprocess
import sys
import time
from collections.abc import Mapping
from pathlib import Path
from typing import NamedTuple

REFERENCE_DATA = Path(__file__).resolve().parents[2] / "shared/data"


class Cost(NamedTuple):
    seconds: float
    cpu_seconds: float
    peak_gigabytes: float
    """Of the largest process. A child's starts from its parent's, so keep the parent small."""


def peak_gigabytes(usage: resource.struct_rusage | None = None) -> float:
    usage = usage or resource.getrusage(resource.RUSAGE_SELF)
    return usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024) / 1e9


def measure(label: str, *arguments: str | Path, runs: int = 1) -> Cost:
    """Print and return the median cost of running Python with the arguments."""
    # Without cached bytecode every import takes three times as long.
    environment = {k: v for k, v in os.environ.items() if k != "PYTHONDONTWRITEBYTECODE"}
    costs = []
    for _ in range(runs):
        started = time.perf_counter()
        command = [sys.executable, *arguments]
        process = subprocess.Popen(command, stdout=subprocess.DEVNULL, env=environment)
        _, status, usage = os.wait4(process.pid, 0)
        process.returncode = os.waitstatus_to_exitcode(status)
        if process.returncode:
            sys.exit(f"{label} failed.")
        cpu_seconds = usage.ru_utime + usage.ru_stime
        costs.append((time.perf_counter() - started, cpu_seconds, peak_gigabytes(usage)))
    cost = Cost(*map(statistics.median, zip(*costs, strict=True)))
    print("{:28} {:7.2f} s, {:7.2f} s of CPU, {:5.2f} GB at peak".format(label, *cost), flush=True)
    return cost


def require(targets: Mapping[str, bool]) -> None:
    """Exit with status 1 unless every target is met."""
    if missed := [target for target, is_met in targets.items() if not is_met]:
        sys.exit(f"Missed: {'; '.join(missed)}.")
