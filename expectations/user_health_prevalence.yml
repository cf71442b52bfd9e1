- place: [line]
  expectations:
    - name: sex_codes
      type: expect_column_values_to_be_in_set
      kwargs: {column: sex, value_set: [male, female]}
      problem: sex is neither male nor female
    - name: prevalence_range
      type: expect_column_values_to_be_between
      kwargs: {column: prevalence, min_value: 0, max_value: 1}
      problem: prevalence is outside 0 to 1
    - name: standard_error_range
      type: expect_column_values_to_be_between
      kwargs: {column: standard_error, min_value: 0, max_value: 1}
      problem: standard_error is outside 0 to 1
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
    - name: last_year_follows_first_year
      type: expect_column_pair_values_a_to_be_greater_than_b
      kwargs: {column_A: last_year, column_B: first_year, or_equal: true, ignore_row_if: either_value_is_missing}
      problem: last_year comes before first_year
    - name: age_end_follows_age_start
      type: expect_column_pair_values_a_to_be_greater_than_b
      kwargs: {column_A: age_end, column_B: age_start, or_equal: true, ignore_row_if: either_value_is_missing}
      problem: age_end comes before age_start

- query: |
    select line, greatest(standard_error, sample_size, effective_sample_size, 0) > 0 as has_precision
    from extract
  place: [line]
  expectations:
    - name: precision_given
      type: expect_column_values_to_be_in_set
      kwargs: {column: has_precision, value_set: [true]}
      problem: a row has neither a standard error nor a sample size
      remedy: Give one of them

- query: |
    select line, age_start - lag(coalesce(age_end, 999))
        over (partition by population, health_measure, first_year, sex order by age_start) as years_after_last_group
    from extract
  place: [line]
  expectations:
    - name: age_groups_apart
      type: expect_column_values_to_be_between
      kwargs: {column: years_after_last_group, min_value: 1}
      problem: an age group overlaps the one before it
      remedy: Give each age once, with age_end as the group's last age

- query: select population, health_measure, first_year, count(distinct sex) as sexes from extract group by all order by all
  place: [population, health_measure, first_year]
  expectations:
    - name: both_sexes
      type: expect_column_values_to_be_in_set
      kwargs: {column: sexes, value_set: [2]}
      problem: only one sex is given
      remedy: Give rows for men and for women
