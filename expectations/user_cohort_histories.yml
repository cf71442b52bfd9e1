- place: [line]
  expectations:
    - sex_codes
    - name: years_smoked_before_40_range
      type: expect_column_values_to_be_between
      kwargs: {column: years_smoked_before_40, min_value: 0, max_value: 40}
      problem: years_smoked_before_40 is outside 0 to 40
    - name: obesity_at_40_range
      type: expect_column_values_to_be_between
      kwargs: {column: obesity_at_40, min_value: 0, max_value: 1}
      problem: obesity_at_40 is outside 0 to 1
    - birth_cohort_range

- query: select line, birth_cohort, birth_cohort % 5 as years_past_five from extract
  place: [line, birth_cohort]
  expectations:
    - five_year_cohorts

- query: select population, count(distinct sex) as sexes from extract group by all order by all
  place: [population]
  expectations:
    - both_sexes
