- place: [line]
  expectations:
    - name: sex_codes
      type: expect_column_values_to_be_in_set
      kwargs: {column: sex, value_set: [male, female]}
      problem: sex is neither male nor female
    - name: obesity_prevalence_range
      type: expect_column_values_to_be_between
      kwargs: {column: obesity_prevalence, min_value: 0, max_value: 1}
      problem: obesity_prevalence is outside 0 to 1
    - name: first_year_range
      type: expect_column_values_to_be_between
      kwargs: {column: first_year, min_value: 1900, max_value: 2100}
      problem: first_year is outside 1900 to 2100
    - name: last_year_range
      type: expect_column_values_to_be_between
      kwargs: {column: last_year, min_value: 1900, max_value: 2100}
      problem: last_year is outside 1900 to 2100
    - name: age_start_range
      type: expect_column_values_to_be_between
      kwargs: {column: age_start, min_value: 0, max_value: 110}
      problem: age_start is outside 0 to 110
    - name: age_end_range
      type: expect_column_values_to_be_between
      kwargs: {column: age_end, min_value: 0, max_value: 120}
      problem: age_end is outside 0 to 120
    - name: sample_size_range
      type: expect_column_values_to_be_between
      kwargs: {column: sample_size, min_value: 1, max_value: 1000000000}
      problem: sample_size is outside 1 to 1000000000
    - name: last_year_follows_first_year
      type: expect_column_pair_values_a_to_be_greater_than_b
      kwargs: {column_A: last_year, column_B: first_year, or_equal: true, ignore_row_if: either_value_is_missing}
      problem: last_year comes before first_year
    - name: age_end_follows_age_start
      type: expect_column_pair_values_a_to_be_greater_than_b
      kwargs: {column_A: age_end, column_B: age_start, or_equal: true, ignore_row_if: either_value_is_missing}
      problem: age_end comes before age_start

- query: |
    select line, age_start - lag(coalesce(age_end, 999))
        over (partition by population, source, first_year, last_year, sex order by age_start) as years_after_last_group
    from extract
  place: [line]
  expectations:
    - name: age_groups_apart
      type: expect_column_values_to_be_between
      kwargs: {column: years_after_last_group, min_value: 1}
      problem: an age group overlaps the one before it
      remedy: Give each age once, with age_end as the group's last age
