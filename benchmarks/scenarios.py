"""One scenario from the command line, and what ten add to a starter build.

python -m benchmarks.scenarios [SIMULATIONS [ROUNDS]]
"""

import statistics
import sys
import tempfile
from pathlib import Path

from benchmarks.measuring import measure, require

EXAMPLES = Path(__file__).resolve().parents[1] / "examples/scenarios.toml"
BOTH_RISKS = """
[scenarios.both_risks]
smoking_prevalence = { from_year = 2028, by_year = 2040, multiplier = 0.5 }
weight_loss = { from_year = 2028, uptake = 0.4, weight_lost = 0.15, share_stopping = 0.5 }
"""
FOUR_MORE = """
[scenarios.more_quitting]
smoking_cessation = { from_year = 2030, multiplier = 2 }

[scenarios.drugs_before_65]
weight_loss = { from_year = 2028, uptake = 0.5, weight_lost = 0.2, to_age = 64 }

[scenarios.more_obesity]
obesity_prevalence = { from_year = 2030, by_year = 2050, multiplier = 1.2 }

[scenarios.longevity_stress]
death_rates = { from_year = 2030, multiplier = 0.8 }
"""


def main(simulations: str = "1000", rounds: str = "3") -> None:
    """The builds take turns, so that a slow spell of the machine falls on both."""
    with tempfile.TemporaryDirectory() as home:
        one, ten = Path(home, "one.toml"), Path(home, "ten.toml")
        one.write_text(BOTH_RISKS)
        ten.write_text(EXAMPLES.read_text() + BOTH_RISKS + FOUR_MORE)
        build = ("-m", "cohortspan", "build", "--set", f"simulations={simulations}", "--warehouse")
        pairs = [
            (
                measure("starter build", *build, Path(home, f"none{turn}")).seconds,
                measure("with ten", *build, Path(home, f"ten{turn}"), "--config", ten).seconds,
            )
            for turn in range(int(rounds))
        ]
        command = ("-m", "cohortspan", "scenario", one, "--warehouse", Path(home, "none0"))
        asked = measure("cohortspan scenario", *command, runs=5)
    without, with_ten = map(statistics.median, zip(*pairs, strict=True))
    added = with_ten / without - 1
    print(f"Ten scenarios add {added:.0%} to the starter build.")
    require({"one scenario in 3 s": asked.seconds <= 3, "ten add at most half": added <= 0.5})


if __name__ == "__main__":
    main(*sys.argv[1:])
