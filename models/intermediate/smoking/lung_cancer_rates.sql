-- One row per population, sex, year and age group: the rates that a projection can start from.
{{ preferred_estimates('lung_cancer_rates', by=['population', 'year']) }}
