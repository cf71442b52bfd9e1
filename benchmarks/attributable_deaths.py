"""The whole attributable deaths analysis on a simulated NHIS in the native layouts.

    python -m benchmarks.attributable_deaths [PEOPLE]

It times reading the files and building every model behind the marts, and sets the results beside
the simulation's truth. Underweight people are simulated too, so 720,000 leave about 700,000.
"""

import resource
import sys
import tempfile
import time
from pathlib import Path

from benchmarks.measuring import peak_gigabytes, require
from tests.support import linked_nhis
from tests.support.warehouses import Warehouse, cohortspan

# Of hundreds of ratios by age, chance alone puts 0.3% beyond three standard errors.
MAX_SHARE_OF_RATIOS_BEYOND = 0.01


def main(size: int = 720_000) -> None:
    people = linked_nhis.simulate(size)
    with tempfile.TemporaryDirectory() as folder:
        data, warehouse = Path(folder, "data"), Warehouse(Path(folder, "warehouse"))
        linked_nhis.write_files(people, data)
        started = time.perf_counter()
        cohortspan("land", "--data", data, "--warehouse", warehouse.root).check_returncode()
        warehouse.dbt("+path:models/marts/attributable")
        seconds = time.perf_counter() - started
        usage = resource.getrusage(resource.RUSAGE_CHILDREN)
        ratios, totals, sample = (
            warehouse.working_sql(f"from marts.obesity_{name} where survey = 'nhis' order by all")
            for name in ("hazard_ratios", "attributable_deaths", "attributable_sample")
        )
    ratios, totals = linked_nhis.standard_scores(people, ratios, totals)
    gigabytes = peak_gigabytes(usage)
    everyone = totals.query("sex == 'both'")
    print(f"{size:,} simulated people, {sample.sample_size.max():,} after exclusions")
    print(f"{seconds:.0f} s ({usage.ru_utime + usage.ru_stime:.0f} s of CPU), {gigabytes:.2f} GB")
    columns = ["hazard_model", "obesity_class", "true_share", "attributable_share", "z"]
    print(everyone[columns].round(4).to_string(index=False))
    for name, table in (("shares", totals), ("hazard ratios", ratios)):
        for model, z in table.z.abs().groupby(table.hazard_model):
            print(f"{model}: {(z < 3).sum()} of {len(z)} {name} within 3 SE, worst {z.max():.2f}")
    is_right = (totals.z.abs() < 3).all() and (
        (ratios.z.abs() < 3).mean() >= 1 - MAX_SHARE_OF_RATIOS_BEYOND
    )
    require({"the truth to 3 SE": is_right, "3 minutes": seconds < 180, "4 GB": gigabytes < 4})


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
