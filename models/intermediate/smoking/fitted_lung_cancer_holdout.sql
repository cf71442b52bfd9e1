-- One row per population, method, sex and period.
{{ unpack(ref('fit_lung_cancer'), 'holdout') }}
