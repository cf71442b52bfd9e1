- place: [seqn]
  expectations:
    - name: seqn_present
      type: expect_column_values_to_not_be_null
      kwargs: {column: seqn}
      problem: SEQN is missing
    - name: seqn_unique
      type: expect_column_values_to_be_unique
      kwargs: {column: seqn}
      problem: a participant stands twice
    - name: whd010_range
      type: expect_column_values_to_be_between
      kwargs: {column: whd010, min_value: 20, max_value: 9999}
      problem: WHD010 is outside 20 to 9999
    - name: whd020_range
      type: expect_column_values_to_be_between
      kwargs: {column: whd020, min_value: 30, max_value: 99999}
      problem: WHD020 is outside 30 to 99999
