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
    - name: eligstat_codes
      type: expect_column_values_to_be_in_set
      kwargs: {column: eligstat, value_set: [1, 2, 3]}
      problem: ELIGSTAT has an undocumented code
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
