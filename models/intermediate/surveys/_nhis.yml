models:
  - name: nhis_people
    description: >
      One row per NHIS adult of known age and sex, with each year from one set of files.
      Use `person_weight` for health and limitation, `adult_weight` for height and weight, and
      `smoking_weight` for smoking, which differs from `adult_weight` only in the supplements before
      1997. A weight is zero outside its sample, and is for one year. `birth_year` is year less age.
      `died`, `years_followed` and the mortality weights are null where unlinked. `income_group` is
      below_poverty, under_45000, from_45000 or, where the dollars are unknown, not_poor.
    data_tests:
      - every_row:
          arguments:
            holds: >
              age >= 18 and stratum is not null and psu is not null
              and person_weight >= 0 and adult_weight >= 0
              and (died is null or (years_followed > 0 and person_mortality_weight >= 0))
