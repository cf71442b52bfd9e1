from typing import Any

import pyarrow as pa

from cohortspan.runtime.tables import bundle, to_frame
from cohortspan.studies.obesity.fitting import fit_bmi_models


def model(dbt: Any, session: Any) -> pa.Table:
    dbt.config(materialized="reusable_table")
    people = to_frame(dbt.ref("bmi_people"))
    person_ages = to_frame(dbt.ref("bmi_person_ages"))
    young_adults = to_frame(dbt.ref("measured_young_adults"))
    return bundle(fit_bmi_models(people, person_ages, young_adults))
