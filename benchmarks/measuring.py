"""What the benchmarks share: the cost of a process, and the verdict on their targets."""

import os
import resource
import statistics
import subprocess
import sys
import time
from collections.abc import Mapping
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple

import psutil

EXTRACTS_VARIABLE = "COHORTSPAN_EXTRACTS"
REFERENCE_DATA = Path(
    os.environ.get(EXTRACTS_VARIABLE) or Path(__file__).resolve().parents[2] / "shared/data"
).resolve()
"""The real files that tests and benchmarks read. docs/validation.md says what the folder holds."""
TRIAL_VARIABLE = "COHORTSPAN_BENCHMARK_TRIAL"


class Cost(NamedTuple):
    seconds: float
    cpu_seconds: float
    peak_gigabytes: float
    """Of all its processes together. A child's starts from its parent's, so keep that small."""


def peak_gigabytes(usage: resource.struct_rusage | None = None) -> float:
    usage = usage or resource.getrusage(resource.RUSAGE_SELF)
    return usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024) / 1e9


def _peak_together(process: psutil.Process) -> float:
    """Sampled ten times a second. Memory that the processes share counts for each."""
    peak = 0
    while process.is_running():
        time.sleep(0.1)
        with suppress(psutil.NoSuchProcess):
            family = [process, *process.children(recursive=True)]
            peak = max(peak, sum(member.memory_info().rss for member in family))
    return peak / 1e9


def measure(label: str, *arguments: str | Path, runs: int = 1, code: Path | None = None) -> Cost:
    """Print and return the median cost of running Python. `code` holds another cohortspan."""
    # Without cached bytecode every import takes three times as long.
    environment = {k: v for k, v in os.environ.items() if k != "PYTHONDONTWRITEBYTECODE"}
    environment |= {"PYTHONPATH": str(code)} if code else {}
    costs = []
    for _ in range(runs):
        started = time.perf_counter()
        command = [sys.executable, *arguments]
        process = subprocess.Popen(command, stdout=subprocess.DEVNULL, env=environment)
        with ThreadPoolExecutor(1) as background:
            together = background.submit(_peak_together, psutil.Process(process.pid))
            _, status, usage = os.wait4(process.pid, 0)
            seconds = time.perf_counter() - started
        process.returncode = os.waitstatus_to_exitcode(status)
        if process.returncode:
            sys.exit(f"{label} failed.")
        cpu_seconds = usage.ru_utime + usage.ru_stime
        costs.append((seconds, cpu_seconds, max(together.result(), peak_gigabytes(usage))))
    cost = Cost(*map(statistics.median, zip(*costs, strict=True)))
    print("{:28} {:7.2f} s, {:7.2f} s of CPU, {:5.2f} GB at peak".format(label, *cost), flush=True)
    return cost


def parsed_nodes(target: Path) -> dict[str, Any]:
    """The project's nodes, from the parse that a build saved. It writes no manifest."""
    from dbt.contracts.graph.manifest import Manifest
    from dbt.parser.manifest import extended_mashumuro_decoder

    saved = (target / "partial_parse.msgpack").read_bytes()
    return dict(Manifest.from_msgpack(saved, decoder=extended_mashumuro_decoder).nodes)


def require(targets: Mapping[str, bool]) -> None:
    """Exit with status 1 unless every target is met. A trial's small inputs have no targets."""
    missed = [target for target, is_met in targets.items() if not is_met]
    if missed and TRIAL_VARIABLE not in os.environ:
        sys.exit(f"Missed: {'; '.join(missed)}.")
