-- One row per population, model and pair of terms. Each model has its own origin.
{{ preferred_estimates('bmi_coefficients', by=['population', 'model']) }}
