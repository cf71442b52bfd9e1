"""The reference extracts: real files that are not part of the checkout."""

import pytest

from benchmarks.measuring import EXTRACTS_VARIABLE, REFERENCE_DATA

SHARED_DATA = REFERENCE_DATA

needs_shared = pytest.mark.skipif(
    not SHARED_DATA.is_dir(),
    reason=f"needs the reference extracts: name their folder in {EXTRACTS_VARIABLE}",
)
