- place: [line]
  expectations:
    - name: sex_codes
      type: expect_column_values_to_be_in_set
      kwargs: {column: sex, value_set: [male, female]}
      problem: sex is neither male nor female
    - name: age_groups
      type: expect_column_values_to_be_in_set
      kwargs: {column: age, value_set: [40, 45, 50, 55, 60, 65, 70, 75, 80, 85]}
      problem: age is not one of 40, 45 and so on to 85
      remedy: Name each five-year group by its first age
    - name: not_negative
      type: expect_column_values_to_be_between
      kwargs: {column: lung_cancer_deaths, min_value: 0}
      problem: a count is negative
    - name: exposure_above_deaths
      type: expect_column_pair_values_a_to_be_greater_than_b
      kwargs: {column_A: exposure, column_B: lung_cancer_deaths}
      problem: exposure is not above the deaths
