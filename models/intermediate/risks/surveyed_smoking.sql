{{ preferred_estimates(
    'smoking_prevalence', ['population', 'source', 'first_year'], 'effective_sample_size'
) }}
