"""Values from other software, which the scripts in tests/reference wrote."""

import json
from pathlib import Path


def reference_values(name):
    return json.loads((Path(__file__).parents[1] / "reference" / f"{name}.json").read_text())
