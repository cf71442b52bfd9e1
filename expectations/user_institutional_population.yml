- place: [line]
  expectations:
    - name: sex_codes
      type: expect_column_values_to_be_in_set
      kwargs: {column: sex, value_set: [male, female]}
      problem: sex is neither male nor female
    - name: institutional_share_range
      type: expect_column_values_to_be_between
      kwargs: {column: institutional_share, min_value: 0, max_value: 1}
      problem: institutional_share is outside 0 to 1
    - name: disability_prevalence_range
      type: expect_column_values_to_be_between
      kwargs: {column: disability_prevalence, min_value: 0, max_value: 1}
      problem: disability_prevalence is outside 0 to 1
    - name: age_start_range
      type: expect_column_values_to_be_between
      kwargs: {column: age_start, min_value: 0, max_value: 110}
      problem: age_start is outside 0 to 110
    - name: age_end_follows_age_start
      type: expect_column_pair_values_a_to_be_greater_than_b
      kwargs: {column_A: age_end, column_B: age_start, or_equal: true, ignore_row_if: either_value_is_missing}
      problem: age_end comes before age_start

- query: |
    select line, age_start - lag(coalesce(age_end, 999))
        over (partition by population, year, sex order by age_start) as years_after_last_group
    from extract
  place: [line]
  expectations:
    - name: age_groups_apart
      type: expect_column_values_to_be_between
      kwargs: {column: years_after_last_group, min_value: 1}
      problem: an age group overlaps the one before it
      remedy: Give each age once, with age_end as the group's last age

- query: select population, year, count(distinct sex) as sexes from extract group by all order by all
  place: [population, year]
  expectations:
    - name: both_sexes
      type: expect_column_values_to_be_in_set
      kwargs: {column: sexes, value_set: [2]}
      problem: only one sex is given
      remedy: Give rows for men and for women
