- place: [line]
  expectations:
    - name: sex_codes
      type: expect_column_values_to_be_in_set
      kwargs: {column: sex, value_set: [male, female]}
      problem: sex is neither male nor female
    - name: age_groups
      type: expect_column_values_to_be_in_set
      kwargs: {column: age, value_set: [50, 55, 60, 65, 70, 75, 80]}
      problem: age is not one of 50, 55 and so on to 80
      remedy: Name each five-year group by its first age
    - name: factor_range
      type: expect_column_values_to_be_between
      kwargs: {column: factor, min_value: -1, max_value: 3}
      problem: a factor is outside -1 to 3
      remedy: Give it per lung cancer death per 1,000 person-years
    - name: error_not_negative
      type: expect_column_values_to_be_between
      kwargs: {column: standard_error, min_value: 0}
      problem: a standard error is negative

- query: select population, variant, count(distinct (sex, age)) as cells from extract group by all order by all
  place: [population, variant]
  expectations:
    - name: is_complete
      type: expect_column_values_to_be_in_set
      kwargs: {column: cells, value_set: [14]}
      problem: a variant lacks some of the seven age groups for one sex or both
