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
    - name: huq010_codes
      type: expect_column_values_to_be_in_set
      kwargs: {column: huq010, value_set: [1, 2, 3, 4, 5, 7, 9]}
      problem: HUQ010 has an undocumented code
