- place: [line]
  expectations:
    - name: sex_codes
      type: expect_column_values_to_be_in_set
      kwargs: {column: sex, value_set: [male, female]}
      problem: sex is neither male nor female
    - name: elasticity_range
      type: expect_column_values_to_be_between
      kwargs: {column: elasticity, min_value: 0, max_value: 5}
      problem: an elasticity is outside 0 to 5
    - name: error_not_negative
      type: expect_column_values_to_be_between
      kwargs: {column: standard_error, min_value: 0}
      problem: a standard error is negative

- query: select population, variant, count(distinct (sex)) as cells from extract group by all order by all
  place: [population, variant]
  expectations:
    - name: is_complete
      type: expect_column_values_to_be_in_set
      kwargs: {column: cells, value_set: [2]}
      problem: a variant lacks one sex
