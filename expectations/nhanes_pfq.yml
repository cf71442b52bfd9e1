- place: [seqn]
  expectations:
    - seqn_present
    - seqn_unique
    - name: pfq049_codes
      type: expect_column_values_to_be_in_set
      kwargs: {column: pfq049, value_set: [1, 2, 7, 9]}
      problem: PFQ049 has an undocumented code
    - name: pfq051_codes
      type: expect_column_values_to_be_in_set
      kwargs: {column: pfq051, value_set: [1, 2, 7, 9]}
      problem: PFQ051 has an undocumented code
    - name: pfq054_codes
      type: expect_column_values_to_be_in_set
      kwargs: {column: pfq054, value_set: [1, 2, 7, 9]}
      problem: PFQ054 has an undocumented code
    - name: pfq057_codes
      type: expect_column_values_to_be_in_set
      kwargs: {column: pfq057, value_set: [1, 2, 7, 9]}
      problem: PFQ057 has an undocumented code
    - name: pfq059_codes
      type: expect_column_values_to_be_in_set
      kwargs: {column: pfq059, value_set: [1, 2, 7, 9]}
      problem: PFQ059 has an undocumented code
