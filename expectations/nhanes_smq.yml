- place: [seqn]
  expectations:
    - seqn_present
    - seqn_unique
    - name: smq020_codes
      type: expect_column_values_to_be_in_set
      kwargs: {column: smq020, value_set: [1, 2, 7, 9]}
      problem: SMQ020 has an undocumented code
    - name: smq040_codes
      type: expect_column_values_to_be_in_set
      kwargs: {column: smq040, value_set: [1, 2, 3, 7, 9]}
      problem: SMQ040 has an undocumented code
    - name: smq050u_codes
      type: expect_column_values_to_be_in_set
      kwargs: {column: smq050u, value_set: [1, 2, 3, 4, 7, 9]}
      problem: SMQ050U has an undocumented code
    - name: smd030_range
      type: expect_column_values_to_be_between
      kwargs: {column: smd030, min_value: 0, max_value: 999}
      problem: SMD030 is outside 0 to 999
