- place: [line, variable]
  expectations:
    - name: code_range
      type: expect_column_values_to_be_between
      kwargs: {column: code, min_value: 0, max_value: 9999}
      problem: a category is not an IPUMS code
