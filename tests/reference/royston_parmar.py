"""Reference values from lifelines, which needs an environment of its own.

python -m tests.support.survival_sample \\
    | LIFELINES/bin/python tests/reference/royston_parmar.py > tests/reference/royston_parmar.json
"""

import json
import sys

import lifelines
import numpy as np
import pandas as pd

KNOTS = [45.0, 65.0, 78.0, 95.0]
AGES = [50.0, 60.0, 70.0, 80.0, 90.0]
# lifelines' optimiser needs log times near zero.
UNIT = 70


def fit(people, **options):
    model = lifelines.CoxPHFitter(baseline_estimation_method="spline", knots=np.divide(KNOTS, UNIT))
    # Left alone, lifelines adds a term for the last knot, which is zero everywhere.
    model.n_baseline_knots = len(KNOTS) - 1
    people = people.assign(entry=people.entry / UNIT, exit=people.exit / UNIT)
    precise = {"ftol": 1e-13, "maxiter": 5000}
    # It starts from a Weibull model of shape 6; from its own start it may not converge.
    spline = [6.0] + [0.0] * (len(KNOTS) - 2)
    start = np.array([0.0, 0.0, -1.0, *spline * (2 if "strata" in options else 1)])
    return model.fit(
        people,
        "exit",
        "died",
        entry_col="entry",
        initial_point=start,
        fit_options=precise,
        **options,
    )


def log_cumulative_hazards(model, person, ages):
    hazards = model.predict_cumulative_hazard(pd.DataFrame([person]), times=np.divide(ages, UNIT))
    return np.log(hazards.to_numpy()[:, 0])


def proportional(people):
    model = fit(people, formula="exposed + score")
    return {
        "coefficients": model.params_["beta_"][["exposed", "score"]].tolist(),
        "standard_errors": model.standard_errors_["beta_"][["exposed", "score"]].tolist(),
        "log_baseline": log_cumulative_hazards(model, {"exposed": 0, "score": 0}, AGES).tolist(),
    }


def varying(people):
    """A baseline spline for each stratum is the same model as an effect that varies with time."""
    people = people.assign(own=people.exposed).sort_values("own")
    model = fit(people, formula="exposed + score", strata="own")
    hazards = []
    for exposed in (0, 1):
        person = {"exposed": exposed, "own": exposed, "score": 0}
        before, after = (
            np.exp(log_cumulative_hazards(model, person, np.add(AGES, step)))
            for step in (-1e-3, 1e-3)
        )
        hazards.append(after - before)
    return np.log(hazards[1] / hazards[0]).tolist()


if __name__ == "__main__":
    people = pd.read_csv(sys.stdin)
    # A whole-number weight is the same as so many copies of the row.
    repeated = people.loc[people.index.repeat(1 + people.group)].reset_index(drop=True)
    values = {
        "version": f"lifelines {lifelines.__version__}",
        "knots": KNOTS,
        "ages": AGES,
        "unweighted": proportional(people),
        "weighted": proportional(repeated),
        "varying_log_hazard_ratios": varying(repeated),
    }
    print(json.dumps(values, indent=2))
