"""The environment in which numpy's libraries keep to one thread."""

ONE_THREAD = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1")
"""The matrices are too small to gain from more, and idle threads spin on a core that is needed."""
