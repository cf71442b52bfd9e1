- place: [line]
  expectations:
    - sex_codes_with_both
    - race_codes
    - name: obesity_class_codes
      type: expect_column_values_to_be_in_set
      kwargs: {column: obesity_class, value_set: [obese_1, obese_2]}
      problem: obesity_class is neither obese_1 nor obese_2
    - name: age_groups
      type: expect_column_values_to_be_in_set
      kwargs: {column: age, value_set: [25, 30, 35, 40, 45, 50, 55, 60, 65, 70, 75, 80, 85, 90, 95]}
      problem: age is not one of 25, 30 and so on to 95
      remedy: Name each five-year group by its first age
    - name: hazard_ratio_range
      type: expect_column_values_to_be_between
      kwargs: {column: hazard_ratio, min_value: 0, max_value: 50, strict_min: true}
      problem: a hazard ratio is not above 0, or is above 50
      remedy: Give the ratio itself, not its log or a percentage
    - name: log_standard_error_range
      type: expect_column_values_to_be_between
      kwargs: {column: log_standard_error, min_value: 0, max_value: 5}
      problem: a standard error is outside 0 to 5

- query: |
    select population, survey, sex, race, hazard_model,
        count(distinct (obesity_class, age)) filter (age between 35 and 80) as cells
    from extract group by all order by all
  place: [population, survey, sex, race, hazard_model]
  expectations:
    - name: every_age
      type: expect_column_values_to_be_in_set
      kwargs: {column: cells, value_set: [20]}
      problem: a model lacks some age groups from 35 to 80 for one class or both
      remedy: Add the missing rows
