"""What the fits of all groups leave behind."""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass, field

import pandas as pd

from cohortspan.stats.base import Fit
from cohortspan.studies.attributable.base import ANALYSIS
from cohortspan.studies.attributable.groups import Group

_CHECKS = {
    "hazard_models_not_fitted": "Models, checks included, whose rows give a reason and no number.",
    "prevalence_models_not_fitted": "Models whose rows give a reason and no number.",
    "sparse_terms_pooled": "Ages, years, cohorts and covariate levels joined to another for lack "
    "of deaths or cases, summed over all models.",
    "splines_simplified": "Royston-Parmar models that could be fitted only with fewer knots.",
}


@dataclass
class Results:
    hazards: list[pd.DataFrame] = field(default_factory=list)
    prevalence: list[pd.DataFrame] = field(default_factory=list)
    age_period_cohort: list[pd.DataFrame] = field(default_factory=list)
    coefficients: list[pd.DataFrame] = field(default_factory=list)
    _counts: dict[str, Counter[str]] = field(default_factory=dict)

    def count(self, check: str, group: Group, amount: int = 1) -> None:
        self._counts.setdefault(group.key["survey"], Counter())[check] += amount

    def quality(self) -> list[dict[str, object]]:
        return [
            {
                "subject": f"{ANALYSIS} {survey}",
                "check_name": check,
                "affected_count": counts[check],
                "detail": detail,
            }
            for survey, counts in self._counts.items()
            for check, detail in _CHECKS.items()
        ]

    def add_coefficients(
        self,
        group: Group,
        model: str,
        outcome: str,
        terms: list[str],
        fit: Fit,
        without_errors: dict[str, float] | None = None,
    ) -> None:
        key, extra = group.key, without_errors or {}
        columns = {
            "population": key["population"],
            "analysis": ANALYSIS,
            "model": f"{key['survey']}_{key['race']}_{model}",
            "outcome": outcome,
            "sex": key["sex"],
            "term": [*terms, *extra],
            "coefficient": [*fit.coefficients, *extra.values()],
            "standard_error": [*fit.standard_errors, *[None] * len(extra)],
        }
        self.coefficients.append(pd.DataFrame(columns))
