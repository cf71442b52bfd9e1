"""How often each estimator's intervals hold the truth, over repeated simulations of RAND HRS."""

import numpy as np
import pandas as pd

from cohortspan.studies.weight_change.hazards import fit_hazards
from cohortspan.studies.weight_change.plan import Model
from tests.support.panel_models import PanelModels
from tests.support.simulated_hrs import TRUE_HAZARD_RATIOS, simulated_hrs


def against_truth(models, estimator, specification="health_conditions"):
    """The main model's terms, with the error in each log hazard ratio and its standard error."""
    model = Model(specification=specification)
    hazards = fit_hazards(models.intervals, model, estimator, models.settings.weight_truncation)
    terms = pd.DataFrame(hazards.ratios).set_index("term")
    truth = pd.Series(TRUE_HAZARD_RATIOS).reindex(terms.index)
    return terms.assign(
        truth=truth,
        error=np.log(terms.hazard_ratio / truth),
        standard_error=np.log(terms.hazard_ratio_upper / terms.hazard_ratio) / 1.96,
        covers=truth.between(terms.hazard_ratio_lower, terms.hazard_ratio_upper),
    )


def repeat(simulations, **design):
    """`against_truth` for both estimators, on a new file for each seed."""
    results = {}
    for seed in range(simulations):
        models = PanelModels(simulated_hrs(seed=seed, **design))
        for estimator in ("marginal_structural", "cox"):
            results[estimator, seed] = against_truth(models, estimator)
    return pd.concat(results, names=["estimator", "seed"])
