-- One row per survey, sex, race, prevalence model, birth cohort and five-year age group.
{{ unpack(ref('attributable_fits'), 'prevalence') }}
