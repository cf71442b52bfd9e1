- place: [seqn]
  expectations:
    - seqn_present
    - seqn_unique
    - name: huq010_codes
      type: expect_column_values_to_be_in_set
      kwargs: {column: huq010, value_set: [1, 2, 3, 4, 5, 7, 9]}
      problem: HUQ010 has an undocumented code
