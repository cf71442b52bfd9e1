- query: select *, exp(intercept + slope * ln(30)) as bmi_30_becomes from extract
  place: [line]
  expectations:
    - name: population_codes
      type: expect_column_values_to_be_in_set
      kwargs: {column: population, value_set: [USA]}
      problem: the population is not USA, the only one with surveys to correct
    - sex_codes
    - name: race_codes
      type: expect_column_values_to_be_in_set
      kwargs: {column: race, value_set: [black, white, other]}
      problem: race is not black, white or other
    - name: age_groups
      type: expect_column_values_to_be_in_set
      kwargs: {column: age, value_set: [25, 40, 55, 70]}
      problem: age is not 25, 40, 55 or 70
      remedy: Give the first age of each 15-year group
    - name: slope_range
      type: expect_column_values_to_be_between
      kwargs: {column: slope, min_value: 0.5, max_value: 2}
      problem: a slope is outside 0.5 to 2
    - name: plausible_line
      type: expect_column_values_to_be_between
      kwargs: {column: bmi_30_becomes, min_value: 24, max_value: 38}
      problem: a line takes a reported BMI of 30 outside 24 to 38
      remedy: Give the line for the natural log of BMI
