- place: [line]
  expectations:
    - sex_codes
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
    - standard_error_not_negative

- query: select population, variant, count(distinct (sex, age)) as cells from extract group by all order by all
  place: [population, variant]
  expectations:
    - name: every_cell
      type: expect_column_values_to_be_in_set
      kwargs: {column: cells, value_set: [14]}
      problem: a variant lacks some of the seven age groups for one sex or both
