- place: [seqn]
  expectations:
    - seqn_unique
    - seqn_present

- query: select seqn, nullif(bmpbmi, 8888) as bmpbmi from extract
  place: [seqn]
  expectations:
    - name: bmpbmi_range
      type: expect_column_values_to_be_between
      kwargs: {column: bmpbmi, min_value: 5, max_value: 100}
      problem: BMPBMI is outside 5 to 100
