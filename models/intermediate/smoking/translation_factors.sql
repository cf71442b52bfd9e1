-- One row per population, variant, sex and age group from 50-54 to 80-84.
{{ preferred_estimates('translation_factors', by=['population', 'variant']) }}
