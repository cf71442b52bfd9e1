- place: [line]
  expectations:
    - smoking_status_codes
    - bmi_class_codes
    - name: from_age_codes
      type: expect_column_values_to_be_in_set
      kwargs: {column: from_age, value_set: [18, 60]}
      problem: from_age is neither 18 nor 60
    - name: hazard_ratio_range
      type: expect_column_values_to_be_between
      kwargs: {column: hazard_ratio, min_value: 0.05, max_value: 50}
      problem: a hazard ratio is outside 0.05 to 50
    - name: log_standard_error_range
      type: expect_column_values_to_be_between
      kwargs: {column: log_standard_error, min_value: 0, max_value: 3}
      problem: a standard error is outside 0 to 3
      remedy: Give that of the log hazard ratio

- query: |
    select population, variant, count(distinct (from_age, smoking_status, bmi_class)) as cells
    from extract group by all order by all
  place: [population, variant]
  expectations:
    - name: every_cell
      type: expect_column_values_to_be_in_set
      kwargs: {column: cells, value_set: [32]}
      problem: a variant lacks some of the 16 groups below or above 60
      remedy: Give every group, with 1 for the reference
