"""Processes for the studies that simulate. In dbt's own, they and dbt would share one core."""

from __future__ import annotations

import gc
import os
import pickle
import sys
import tempfile
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import Executor, ProcessPoolExecutor, ThreadPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from contextlib import contextmanager
from importlib import import_module
from multiprocessing import active_children, get_context, parent_process
from pathlib import Path
from typing import Any, TypeVar

import pyarrow as pa

from cohortspan.errors import CohortspanError
from cohortspan.runtime.cache import SHARED_VARIABLE
from cohortspan.runtime.memory import release_freed_memory, reuse_freed_memory

Result = TypeVar("Result")

# The longest chain of studies is half of their work, so more would only take memory.
_WORKER_COUNT = 2
_IDLE_SECONDS = 0.5
_pools: list[Executor] = []
_releases: list[threading.Timer] = []


@contextmanager
def workers(*libraries: str) -> Iterator[None]:
    """Load these libraries, and start the processes with them before any study is ready."""
    for library in libraries:
        import_module(library)
    # A copy of this process need not load them again. Elsewhere, or with threads, that is unsafe.
    can_copy = sys.platform == "linux" and threading.active_count() == 1
    try:
        context = get_context("fork" if can_copy else "spawn")
        pool = ProcessPoolExecutor(_WORKER_COUNT, context, _prepare, libraries)
    except (NotImplementedError, OSError):
        # Some containers have no shared memory for the pool's locks.
        yield
        return
    for _ in range(_WORKER_COUNT):
        pool.submit(int)
    _pools.append(pool)
    try:
        yield
    finally:
        _pools.pop()
        # They are idle, or still loading what a short build never needed.
        for process in active_children():
            process.kill()
        pool.shutdown()


def in_worker(study: Callable[..., Result], *inputs: Any) -> Result:
    """Run a study on a copy of its inputs. Without workers, as under plain dbt, run it in place."""
    if not _pools:
        return study(*inputs)
    # The pool's own pipe would copy a large result five times.
    with tempfile.TemporaryDirectory(dir=os.environ.get(SHARED_VARIABLE)) as folder:
        try:
            _pools[0].submit(_run, file := Path(folder, "result"), study, *inputs).result()
        except BrokenProcessPool as error:
            raise CohortspanError("A worker was killed, perhaps for lack of memory.") from error
        with file.open("rb") as result:
            return pickle.load(result)


def by_population(study: Callable[..., dict[str, pa.Table]], *inputs: Any) -> dict[str, pa.Table]:
    """As `in_worker`, but each population of the first frame is a job, so that all workers help.

    A job gets its own rows of every frame among the inputs.
    """

    def run(name: str) -> dict[str, pa.Table]:
        own = (x[x.population == name] if hasattr(x, "population") else x for x in inputs)
        return in_worker(study, *own)

    with ThreadPoolExecutor(_WORKER_COUNT if _pools else 1) as waiting:
        results = list(waiting.map(run, sorted(inputs[0].population.unique()) or [""]))
    return {name: pa.concat_tables(result[name] for result in results) for name in results[0]}


def _run(file: Path, study: Callable[..., object], *inputs: Any) -> None:
    """The next study reuses this one's memory, which is given back only if none comes soon."""
    while _releases:
        _releases.pop().cancel()
    try:
        with file.open("wb") as result:
            pickle.dump(study(*inputs), result, pickle.HIGHEST_PROTOCOL)
    finally:
        _releases.append(threading.Timer(_IDLE_SECONDS, release_freed_memory))
        _releases[0].start()


def _prepare(*libraries: str) -> None:
    reuse_freed_memory()
    gc.disable()
    threading.Thread(target=_exit_with_parent, daemon=True).start()
    for library in libraries:
        import_module(library)
    # Otherwise every collection would scan all that the libraries have made.
    gc.freeze()
    gc.enable()


def _exit_with_parent() -> None:
    if parent := parent_process():
        parent.join()
        os._exit(1)
