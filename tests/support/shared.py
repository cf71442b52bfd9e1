"""The reference extracts, which live beside the checkout and are not part of it."""

from pathlib import Path

import pytest

SHARED_DATA = Path(__file__).resolve().parents[3] / "shared" / "data"

needs_shared = pytest.mark.skipif(
    not SHARED_DATA.is_dir(),
    reason="needs the reference extracts in ../shared/data",
)
