- place: [line]
  expectations:
    - sex_codes
    - age_groups_40_to_85
    - lung_cancer_deaths_not_negative
    - name: all_deaths_include_lung_cancer
      type: expect_column_pair_values_a_to_be_greater_than_b
      kwargs: {column_A: all_deaths, column_B: lung_cancer_deaths, or_equal: true}
      problem: there are more lung cancer deaths than deaths
    - name: exposure_above_deaths
      type: expect_column_pair_values_a_to_be_greater_than_b
      kwargs: {column_A: exposure, column_B: all_deaths}
      problem: exposure is not above the deaths
