- place: [line]
  expectations:
    - sex_codes
    - name: initiation_rate_range
      type: expect_column_values_to_be_between
      kwargs: {column: initiation_rate, min_value: 0, max_value: 1}
      problem: initiation_rate is outside 0 to 1
    - name: cessation_rate_range
      type: expect_column_values_to_be_between
      kwargs: {column: cessation_rate, min_value: 0, max_value: 1}
      problem: cessation_rate is outside 0 to 1
    - age_range

- query: select line, birth_cohort, birth_cohort % 5 as years_past_five from extract
  place: [line, birth_cohort]
  expectations:
    - five_year_cohorts

- query: select population, count(distinct sex) as sexes from extract group by all order by all
  place: [population]
  expectations:
    - both_sexes
