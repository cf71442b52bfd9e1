- place: [line]
  expectations:
    - sex_codes
    - age_range
    - name: risk_codes
      type: expect_column_values_to_be_in_set
      kwargs: {column: risk, value_set: [smoking, bmi]}
      problem: risk is neither smoking nor bmi
    - name: outcome_codes
      type: expect_column_values_to_be_in_set
      kwargs: {column: outcome, value_set: [death, poor_health]}
      problem: outcome is neither death nor poor_health
    - name: relative_risk_range
      type: expect_column_values_to_be_between
      kwargs: {column: relative_risk, min_value: 0.5, max_value: 20}
      problem: relative_risk is outside 0.5 to 20
      remedy: Give the ratio itself, not its log or a percentage
    - name: log_standard_error_range
      type: expect_column_values_to_be_between
      kwargs: {column: log_standard_error, min_value: 0, max_value: 1}
      problem: log_standard_error is outside 0 to 1
