- place: [line]
  expectations:
    - sex_codes
    - name: institutional_share_range
      type: expect_column_values_to_be_between
      kwargs: {column: institutional_share, min_value: 0, max_value: 1}
      problem: institutional_share is outside 0 to 1
    - name: disability_prevalence_range
      type: expect_column_values_to_be_between
      kwargs: {column: disability_prevalence, min_value: 0, max_value: 1}
      problem: disability_prevalence is outside 0 to 1
    - age_start_range
    - age_end_follows_age_start

- query: |
    select line, age_start - lag(coalesce(age_end, 999))
        over (partition by population, year, sex order by age_start) as years_after_last_group
    from extract
  place: [line]
  expectations:
    - age_groups_apart

- query: select population, year, count(distinct sex) as sexes from extract group by all order by all
  place: [population, year]
  expectations:
    - both_sexes
