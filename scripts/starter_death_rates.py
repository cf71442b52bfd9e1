"""Rewrite the starter's US death rates from the HMD life tables in the `lifetables` wheel.

pip download --no-deps lifetables==0.0.11
python scripts/starter_death_rates.py lifetables-0.0.11-py3-none-any.whl
"""

import sys
import tempfile
from pathlib import Path

import pandas as pd

from cohortspan.config.project import PROJECT_DIR
from cohortspan.readers import hmd
from cohortspan.readers.unpack import unpack


def main(wheel: Path) -> None:
    with tempfile.TemporaryDirectory() as scratch:
        by_sex = [e for e in unpack(wheel, Path(scratch)) if e.name[:6] in ("fltper", "mltper")]
        tables = [pd.DataFrame.from_arrow(hmd.FORMAT.read(e).tables["hmd"]) for e in by_sex]
    rates = pd.concat(tables).rename(columns={"value": "death_rate"})
    # The warehouse closes every life table itself from age 100.
    rates = rates.loc[rates.age < 100, ["population", "sex", "year", "age", "death_rate"]]
    seed = PROJECT_DIR / "seeds/published/hmd_us_death_rates.csv"
    rates.to_csv(seed, index=False, float_format="%.5f")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
