- query: |
    select line, file, if(file = 'partial_weights', 2020, coalesce(srvy_yr, -1)) as srvy_yr,
        srvy_yr || '/' || hhx || if(file = 'adult', '', '/' || fmx || '/' || coalesce(fpx, px))
            as own_id,
        file || ' ' || if(file = 'partial_weights', hhx_2020, own_id) as person,
        coalesce(sex, sex_a) as sex, coalesce(age_p, agep_a) as age,
        coalesce(phstat, phstat_a) as phstat, coalesce(smkstat2, smkcigst_a) as smkstat2, la1ar,
        coalesce(least(wtfa, wtfa_sa, wtfa_a, wtsa_p), -1) as weight
    from extract
  place: [line]
  expectations:
    - name: year_range
      type: expect_column_values_to_be_between
      kwargs: {column: srvy_yr, min_value: 1997, max_value: 2100}
      problem: SRVY_YR is missing or before 1997
    - name: id_present
      type: expect_column_values_to_not_be_null
      kwargs: {column: person}
      problem: part of a person's ID is missing
    - name: person_unique
      type: expect_column_values_to_be_unique
      kwargs: {column: person}
      problem: a person stands twice
    - name: age_range
      type: expect_column_values_to_be_between
      kwargs: {column: age, min_value: 0, max_value: 99}
      problem: the age is outside 0 to 99
    - name: weight_present
      type: expect_column_values_to_be_between
      kwargs: {column: weight, min_value: 0}
      problem: a weight is missing or negative
    - name: sex_codes
      type: expect_column_values_to_be_in_set
      kwargs: {column: sex, value_set: [1, 2, 7, 8, 9]}
      problem: SEX has an undocumented code
    - name: phstat_codes
      type: expect_column_values_to_be_in_set
      kwargs: {column: phstat, value_set: [1, 2, 3, 4, 5, 7, 8, 9]}
      problem: PHSTAT has an undocumented code
    - name: la1ar_codes
      type: expect_column_values_to_be_in_set
      kwargs: {column: la1ar, value_set: [1, 2, 3]}
      problem: LA1AR has an undocumented code
    - name: smkstat2_codes
      type: expect_column_values_to_be_in_set
      kwargs: {column: smkstat2, value_set: [1, 2, 3, 4, 5, 9]}
      problem: SMKSTAT2 has an undocumented code

- query: |
    select coalesce(srvy_yr, 2020) as year, file,
        round(sum(
            if(file = 'person', if(age_p >= 18, wtfa, 0), coalesce(wtfa_sa, wtfa_a, wtsa_p))
        ) / 1e6) as adult_millions
    from extract group by all
  place: [year]
  expectations:
    - name: weighted_total
      type: expect_column_values_to_be_between
      kwargs: {column: adult_millions, min_value: 185, max_value: 300}
      problem: the weights do not add up to the adult US population
      severity: warning
