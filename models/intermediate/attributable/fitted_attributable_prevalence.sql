-- One row per survey, sex, race, prevalence model, birth cohort and five-year age group.
{{ unpack(ref('fit_attributable'), 'prevalence') }}
