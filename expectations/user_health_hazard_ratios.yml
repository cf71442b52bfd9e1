- place: [line]
  expectations:
    - name: sex_codes
      type: expect_column_values_to_be_in_set
      kwargs: {column: sex, value_set: [male, female]}
      problem: sex is neither male nor female
    - name: hazard_ratio_range
      type: expect_column_values_to_be_between
      kwargs: {column: hazard_ratio, min_value: 0.2, max_value: 20}
      problem: hazard_ratio is outside 0.2 to 20
    - name: log_standard_error_range
      type: expect_column_values_to_be_between
      kwargs: {column: log_standard_error, min_value: 0, max_value: 2}
      problem: log_standard_error is outside 0 to 2

- query: select population, health_measure, count(distinct sex) as sexes from extract group by all order by all
  place: [population, health_measure]
  expectations:
    - name: both_sexes
      type: expect_column_values_to_be_in_set
      kwargs: {column: sexes, value_set: [2]}
      problem: only one sex is given
      remedy: Give rows for men and for women
