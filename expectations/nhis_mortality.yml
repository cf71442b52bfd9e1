- query: |
    select *, if(eligstat = 1, coalesce(mortstat, -1), 0) as status_if_eligible,
        if(mortstat = 1, coalesce(dodyear, -1), null) as year_if_dead,
        coalesce(least(wgt_new, sa_wgt_new), 0) as least_weight
    from (select * replace (coalesce(publicid, '') as publicid) from extract)
  place: [line]
  expectations:
    - name: publicid_form
      type: expect_column_values_to_match_regex
      kwargs: {column: publicid, regex: '^[0-9]{14}$'}
      problem: PUBLICID is not 14 digits
    - name: publicid_unique
      type: expect_column_values_to_be_unique
      kwargs: {column: publicid}
      problem: a person stands twice
    - eligstat_codes
    - name: dodqtr_codes
      type: expect_column_values_to_be_in_set
      kwargs: {column: dodqtr, value_set: [1, 2, 3, 4]}
      problem: DODQTR has an undocumented code
    - name: mortstat_codes
      type: expect_column_values_to_be_between
      kwargs: {column: status_if_eligible, min_value: 0, max_value: 1}
      problem: MORTSTAT is missing or has an undocumented code
    - name: dodyear_range
      type: expect_column_values_to_be_between
      kwargs: {column: year_if_dead, min_value: 1986, max_value: 2100}
      problem: a death has no DODYEAR, or one before 1986
    - weights_not_negative
