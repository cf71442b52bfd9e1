- place: [seqn]
  expectations:
    - seqn_present
    - seqn_unique
    - name: bmxbmi_range
      type: expect_column_values_to_be_between
      kwargs: {column: bmxbmi, min_value: 5, max_value: 150}
      problem: BMXBMI is outside 5 to 150
    - name: bmxht_range
      type: expect_column_values_to_be_between
      kwargs: {column: bmxht, min_value: 50, max_value: 230}
      problem: BMXHT is outside 50 to 230
    - name: bmxwt_range
      type: expect_column_values_to_be_between
      kwargs: {column: bmxwt, min_value: 1, max_value: 450}
      problem: BMXWT is outside 1 to 450
