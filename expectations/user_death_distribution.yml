- place: [line]
  expectations:
    - sex_codes_with_both
    - race_codes
    - name: age_groups
      type: expect_column_values_to_be_in_set
      kwargs: {column: age, value_set: [35, 40, 45, 50, 55, 60, 65, 70, 75, 80]}
      problem: age is not one of 35, 40 and so on to 80
      remedy: Name each five-year group by its first age
    - name: share_range
      type: expect_column_values_to_be_between
      kwargs: {column: death_share, min_value: 0, max_value: 1}
      problem: a share is outside 0 to 1

- query: select *, birth_cohort % 5 as years_past_five from extract
  place: [line, birth_cohort]
  expectations:
    - birth_cohort_range
    - five_year_cohorts

- query: |
    select population, survey, sex, race,
        max(death_share) as largest_share
    from extract group by all order by all
  place: [population, survey, sex, race]
  expectations:
    - name: some_deaths
      type: expect_column_values_to_be_between
      kwargs: {column: largest_share, min_value: 0, max_value: 1, strict_min: true}
      problem: a group has no deaths
      remedy: Remove the group
