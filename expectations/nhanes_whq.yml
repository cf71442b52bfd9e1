- place: [seqn]
  expectations:
    - seqn_present
    - seqn_unique
    - name: whd010_range
      type: expect_column_values_to_be_between
      kwargs: {column: whd010, min_value: 20, max_value: 9999}
      problem: WHD010 is outside 20 to 9999
    - name: whd020_range
      type: expect_column_values_to_be_between
      kwargs: {column: whd020, min_value: 30, max_value: 99999}
      problem: WHD020 is outside 30 to 99999
