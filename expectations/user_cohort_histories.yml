- place: [line]
  expectations:
    - name: sex_codes
      type: expect_column_values_to_be_in_set
      kwargs: {column: sex, value_set: [male, female]}
      problem: sex is neither male nor female
    - name: years_smoked_before_40_range
      type: expect_column_values_to_be_between
      kwargs: {column: years_smoked_before_40, min_value: 0, max_value: 40}
      problem: years_smoked_before_40 is outside 0 to 40
    - name: obesity_at_40_range
      type: expect_column_values_to_be_between
      kwargs: {column: obesity_at_40, min_value: 0, max_value: 1}
      problem: obesity_at_40 is outside 0 to 1
    - name: birth_cohort_range
      type: expect_column_values_to_be_between
      kwargs: {column: birth_cohort, min_value: 1800, max_value: 2100}
      problem: birth_cohort is outside 1800 to 2100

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
