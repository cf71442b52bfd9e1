"""Rewrite the starter tables from a warehouse that was built on the reference extracts.

python scripts/rewrite_starter.py WAREHOUSE [NAME]...
"""

import sys
from pathlib import Path

from cohortspan.warehouse.layout import Layout
from cohortspan.warehouse.starter import rewrite_seed, starter_seeds

if __name__ == "__main__":
    warehouse, *names = sys.argv[1:]
    for seed in starter_seeds():
        if not names or seed.stem.removeprefix("starter_") in names:
            rewrite_seed(Layout(Path(warehouse)), seed)
            print(seed)
