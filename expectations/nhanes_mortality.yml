- place: [seqn]
  expectations:
    - seqn_present
    - seqn_unique
    - eligstat_codes
    - name: mortstat_codes
      type: expect_column_values_to_be_in_set
      kwargs: {column: mortstat, value_set: [0, 1]}
      problem: MORTSTAT has an undocumented code
    - name: ucod_leading_range
      type: expect_column_values_to_be_between
      kwargs: {column: ucod_leading, min_value: 1, max_value: 10}
      problem: UCOD_LEADING is outside 1 to 10
    - name: permth_int_range
      type: expect_column_values_to_be_between
      kwargs: {column: permth_int, min_value: 0, max_value: 480}
      problem: PERMTH_INT is outside 0 to 480
