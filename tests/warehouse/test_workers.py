"""The processes that run the studies."""

import errno
import os
import subprocess
import sys

import psutil
import pytest

from cohortspan import CohortspanError, InputError
from cohortspan.config.settings import validate_settings
from cohortspan.runtime.pool import in_worker, workers

_PARENT = """
import os
from cohortspan.runtime.pool import in_worker, workers
with workers():
    print(in_worker(os.getpid), flush=True)
    input()
"""


def test_a_study_runs_elsewhere_and_its_refusal_comes_back():
    with workers():
        assert in_worker(os.getpid) != os.getpid()
        with pytest.raises(InputError, match="Did you mean seed"):
            in_worker(validate_settings, {"sed": 1}, "--set")
        with pytest.raises(CohortspanError, match="lack of memory"):
            in_worker(os._exit, 1)
    assert in_worker(os.getpid) == os.getpid()


def test_without_shared_memory_studies_run_in_place(monkeypatch):
    def refuse(*_):
        raise OSError(errno.ENOSYS, "Function not implemented")

    monkeypatch.setattr("_multiprocessing.SemLock", refuse)
    with workers():
        assert in_worker(os.getpid) == os.getpid()


def test_workers_end_with_a_parent_that_is_killed():
    pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
    with subprocess.Popen([sys.executable, "-c", _PARENT], **pipes) as parent:
        worker = int(parent.stdout.readline())
        assert worker in [child.pid for child in psutil.Process(parent.pid).children()]
        parent.kill()
        # The workers share its output, which therefore ends only when they do.
        parent.communicate(timeout=120)
