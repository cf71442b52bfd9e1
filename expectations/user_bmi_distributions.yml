- query: |
    select
        *,
        normal_share + overweight_share + obese_1_share + obese_2_share as total_share,
        age_start - lag(coalesce(age_end, 999)) over (survey order by age_start) as years_after_last_group,
        count(distinct (source, last_year)) over (partition by population, measure, first_year) as surveys
    from extract
    window survey as (partition by population, measure, first_year, sex)
    order by line
  place: [line]
  expectations:
    - sex_codes
    - name: measure_codes
      type: expect_column_values_to_be_in_set
      kwargs: {column: measure, value_set: [measured, recalled_at_25]}
      problem: measure is neither measured nor recalled_at_25
    - first_year_from_1950
    - last_year_from_1950
    - last_year_follows_first_year
    - age_start_range
    - age_end_follows_age_start
    - name: normal_share_range
      type: expect_column_values_to_be_between
      kwargs: {column: normal_share, min_value: 0, max_value: 1}
      problem: normal_share is outside 0 to 1
    - name: overweight_share_range
      type: expect_column_values_to_be_between
      kwargs: {column: overweight_share, min_value: 0, max_value: 1}
      problem: overweight_share is outside 0 to 1
    - name: obese_1_share_range
      type: expect_column_values_to_be_between
      kwargs: {column: obese_1_share, min_value: 0, max_value: 1}
      problem: obese_1_share is outside 0 to 1
    - name: obese_2_share_range
      type: expect_column_values_to_be_between
      kwargs: {column: obese_2_share, min_value: 0, max_value: 1}
      problem: obese_2_share is outside 0 to 1
    - name: effective_sample_size_range
      type: expect_column_values_to_be_between
      kwargs: {column: effective_sample_size, min_value: 1, max_value: 1000000000}
      problem: effective_sample_size is outside 1 to 1000000000
    - name: population_count_range
      type: expect_column_values_to_be_between
      kwargs: {column: population_count, min_value: 1, max_value: 10000000000}
      problem: population_count is outside 1 to 10000000000
    - name: shares_add_up
      type: expect_column_values_to_be_between
      kwargs: {column: total_share, min_value: 0.979, max_value: 1.021}
      problem: the four shares do not add up to 1
      remedy: Count underweight as normal, and give each class apart from the heavier ones
    - age_groups_apart
    - name: one_survey_a_year
      type: expect_column_values_to_be_in_set
      kwargs: {column: surveys, value_set: [1]}
      problem: two surveys have the same first_year
      remedy: Keep one of them
