- place: [seqn]
  expectations:
    - seqn_present
    - seqn_unique
    - name: known_cycle
      type: expect_column_values_to_be_in_set
      kwargs: {column: sddsrvyr, value_set: [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 12, 66]}
      problem: the cycle is not one that cohortspan knows
      remedy: Upgrade cohortspan, or move that cycle's files out of the data folder
    - name: sddsrvyr_present
      type: expect_column_values_to_not_be_null
      kwargs: {column: sddsrvyr}
      problem: SDDSRVYR is missing
    - name: riagendr_present
      type: expect_column_values_to_not_be_null
      kwargs: {column: riagendr}
      problem: RIAGENDR is missing
    - name: ridageyr_present
      type: expect_column_values_to_not_be_null
      kwargs: {column: ridageyr}
      problem: RIDAGEYR is missing
    - name: sdmvstra_present
      type: expect_column_values_to_not_be_null
      kwargs: {column: sdmvstra}
      problem: SDMVSTRA is missing
    - name: sdmvpsu_present
      type: expect_column_values_to_not_be_null
      kwargs: {column: sdmvpsu}
      problem: SDMVPSU is missing
    - name: riagendr_codes
      type: expect_column_values_to_be_in_set
      kwargs: {column: riagendr, value_set: [1, 2]}
      problem: RIAGENDR has an undocumented code
    - name: ridageyr_range
      type: expect_column_values_to_be_between
      kwargs: {column: ridageyr, min_value: 0, max_value: 85}
      problem: RIDAGEYR is outside 0 to 85
    - name: ridreth1_codes
      type: expect_column_values_to_be_in_set
      kwargs: {column: ridreth1, value_set: [1, 2, 3, 4, 5]}
      problem: RIDRETH1 has an undocumented code
    - name: dmdeduc2_codes
      type: expect_column_values_to_be_in_set
      kwargs: {column: dmdeduc2, value_set: [1, 2, 3, 4, 5, 7, 9]}
      problem: DMDEDUC2 has an undocumented code

- query: |
    select seqn, coalesce(wtint2yr, wtintprp, -1) as interview_weight,
        coalesce(wtmec2yr, wtmecprp, 0) as exam_weight
    from extract
  place: [seqn]
  expectations:
    - name: interview_weight
      type: expect_column_values_to_be_between
      kwargs: {column: interview_weight, min_value: 0}
      problem: an interview weight is missing or negative
    - name: exam_weight
      type: expect_column_values_to_be_between
      kwargs: {column: exam_weight, min_value: 0}
      problem: an exam weight is negative

- query: |
    select sddsrvyr, round(sum(coalesce(wtint2yr, wtintprp)) / 1e6) as millions,
        count(coalesce(wtmec2yr, wtmecprp)) as exam_weights
    from extract group by all
  place: [sddsrvyr]
  expectations:
    - name: exam_weight_present
      type: expect_column_values_to_be_between
      kwargs: {column: exam_weights, min_value: 1}
      problem: WTMEC2YR is missing
      remedy: Use the whole DEMO file
    - name: weighted_total
      type: expect_column_values_to_be_between
      kwargs: {column: millions, min_value: 250, max_value: 380}
      problem: the weights do not add up to the US population
      severity: warning
