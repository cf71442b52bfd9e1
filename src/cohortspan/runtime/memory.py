"""Keeping a build's memory small. Where the C library is not glibc, its own habits apply."""

from __future__ import annotations

import ctypes
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager

_LIBC = ctypes.CDLL(None) if sys.platform == "linux" else None
_TRIM_THRESHOLD, _MMAP_THRESHOLD = -1, -3
_large_fit = threading.Lock()


def reuse_freed_memory() -> None:
    """Giving each temporary array back to the system costs a study a seventh of its time."""
    if mallopt := getattr(_LIBC, "mallopt", None):
        mallopt(_MMAP_THRESHOLD, 32 << 20)
        mallopt(_TRIM_THRESHOLD, 512 << 20)


def release_freed_memory() -> None:
    import pyarrow as pa

    pa.default_memory_pool().release_unused()
    if trim := getattr(_LIBC, "malloc_trim", None):
        trim(0)


@contextmanager
def one_large_fit_at_a_time() -> Iterator[None]:
    """For fits that hold a row for every respondent, whose memory would otherwise add up."""
    with _large_fit:
        try:
            yield
        finally:
            release_freed_memory()
