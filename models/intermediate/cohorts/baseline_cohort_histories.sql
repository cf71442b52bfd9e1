-- One row per population, source of the smoking series, sex and five-year cohort.
{{ unpack(ref('fit_cohort_histories'), 'histories') }}
