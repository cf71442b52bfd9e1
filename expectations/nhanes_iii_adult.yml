- place: [seqn]
  expectations:
    - seqn_unique
    - seqn_present
    - name: hssex_present
      type: expect_column_values_to_not_be_null
      kwargs: {column: hssex}
      problem: HSSEX is missing
    - name: hsageir_present
      type: expect_column_values_to_not_be_null
      kwargs: {column: hsageir}
      problem: HSAGEIR is missing
    - name: sdppsu6_present
      type: expect_column_values_to_not_be_null
      kwargs: {column: sdppsu6}
      problem: SDPPSU6 is missing
    - name: sdpstra6_present
      type: expect_column_values_to_not_be_null
      kwargs: {column: sdpstra6}
      problem: SDPSTRA6 is missing
    - name: hssex_range
      type: expect_column_values_to_be_between
      kwargs: {column: hssex, min_value: 1, max_value: 2}
      problem: HSSEX is outside 1 to 2
    - name: dmarethn_range
      type: expect_column_values_to_be_between
      kwargs: {column: dmarethn, min_value: 1, max_value: 4}
      problem: DMARETHN is outside 1 to 4
    - name: hsageir_range
      type: expect_column_values_to_be_between
      kwargs: {column: hsageir, min_value: 17, max_value: 90}
      problem: HSAGEIR is outside 17 to 90
    - name: sdppsu6_range
      type: expect_column_values_to_be_between
      kwargs: {column: sdppsu6, min_value: 1, max_value: 2}
      problem: SDPPSU6 is outside 1 to 2
    - name: sdpstra6_range
      type: expect_column_values_to_be_between
      kwargs: {column: sdpstra6, min_value: 1, max_value: 49}
      problem: SDPSTRA6 is outside 1 to 49
    - name: wtpfex6_range
      type: expect_column_values_to_be_between
      kwargs: {column: wtpfex6, min_value: 0, max_value: 999999}
      problem: WTPFEX6 is outside 0 to 999999
    - name: ham5s_range
      type: expect_column_values_to_be_between
      kwargs: {column: ham5s, min_value: 20, max_value: 999}
      problem: HAM5S is outside 20 to 999
    - name: ham6s_range
      type: expect_column_values_to_be_between
      kwargs: {column: ham6s, min_value: 30, max_value: 999}
      problem: HAM6S is outside 30 to 999
    - name: every_adult
      type: expect_table_row_count_to_equal
      kwargs: {value: 20050}
      problem: the file does not hold the survey's 20,050 adults
      severity: warning
