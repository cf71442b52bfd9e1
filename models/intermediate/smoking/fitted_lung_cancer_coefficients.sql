-- One row per population, variant, sex and term.
{{ unpack(ref('fit_lung_cancer'), 'coefficients') }}
