- place: [line]
  expectations:
    - name: sex_codes
      type: expect_column_values_to_be_in_set
      kwargs: {column: sex, value_set: [male, female]}
      problem: sex is neither male nor female
    - name: initiation_rate_range
      type: expect_column_values_to_be_between
      kwargs: {column: initiation_rate, min_value: 0, max_value: 1}
      problem: initiation_rate is outside 0 to 1
    - name: cessation_rate_range
      type: expect_column_values_to_be_between
      kwargs: {column: cessation_rate, min_value: 0, max_value: 1}
      problem: cessation_rate is outside 0 to 1
    - name: age_range
      type: expect_column_values_to_be_between
      kwargs: {column: age, min_value: 0, max_value: 110}
      problem: age is outside 0 to 110

- query: select line, birth_cohort, birth_cohort % 5 as years_past_five from extract
  place: [line, birth_cohort]
  expectations:
    - name: five_year_cohorts
      type: expect_column_values_to_be_in_set
      kwargs: {column: years_past_five, value_set: [0]}
      problem: birth_cohort is not a multiple of five

- query: select population, count(distinct sex) as sexes from extract group by all order by all
  place: [population]
  expectations:
    - name: both_sexes
      type: expect_column_values_to_be_in_set
      kwargs: {column: sexes, value_set: [2]}
      problem: only one sex is given
      remedy: Give rows for men and for women
