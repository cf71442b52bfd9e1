-- Each survey has its own origin.
{{ preferred_estimates(
    'bmi_distributions', ['population', 'measure', 'first_year'], 'effective_sample_size'
) }}
