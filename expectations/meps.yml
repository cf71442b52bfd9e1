- place: [dupersid]
  expectations:
    - name: person_unique
      type: expect_column_values_to_be_unique
      kwargs: {column: dupersid}
      problem: a person stands twice
    - name: sex_codes
      type: expect_column_values_to_be_in_set
      kwargs: {column: sex, value_set: [1, 2]}
      problem: SEX has an undocumented code
    - name: racex_codes
      type: expect_column_values_to_be_in_set
      kwargs: {column: racex, value_set: [1, 2, 3, 4, 5, 6]}
      problem: RACEX has an undocumented code
    - name: povcat03_codes
      type: expect_column_values_to_be_in_set
      kwargs: {column: povcat03, value_set: [1, 2, 3, 4, 5]}
      problem: POVCAT03 has an undocumented code
    - name: adsmok42_codes
      type: expect_column_values_to_be_in_set
      kwargs: {column: adsmok42, value_set: [-9, -8, -7, -1, 1, 2]}
      problem: ADSMOK42 has an undocumented code
    - name: adscal42_range
      type: expect_column_values_to_be_between
      kwargs: {column: adscal42, min_value: -9, max_value: 100}
      problem: ADSCAL42 is outside -9 to 100
    - name: age42x_range
      type: expect_column_values_to_be_between
      kwargs: {column: age42x, min_value: -9, max_value: 90}
      problem: AGE42X is outside -9 to 90
    - name: saqwt03f_range
      type: expect_column_values_to_be_between
      kwargs: {column: saqwt03f, min_value: 0}
      problem: a weight is negative

- query: |
    select dupersid, length(dupersid) + sex + racex + povcat03 + saqwt03f + varstr + varpsu as required
    from extract
  place: [dupersid]
  expectations:
    - name: is_described
      type: expect_column_values_to_not_be_null
      kwargs: {column: required}
      problem: a person lacks an ID, sex, race, income, weight, stratum or sampling unit
