- place: [line]
  expectations:
    - age_range
    - name: mean_utility_range
      type: expect_column_values_to_be_between
      kwargs: {column: mean_utility, min_value: 0, strict_min: true, max_value: 1}
      problem: a utility is not above 0 and up to 1
