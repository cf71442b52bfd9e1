- query: |
    select
        *,
        least(current_smoker_share, former_smoker_share) as smaller_share,
        current_smoker_share + former_smoker_share as total_share,
        age_start - lag(coalesce(age_end, 999)) over (survey order by age_start) as years_after_last_group
    from extract
    window survey as (partition by population, source, first_year, sex)
    order by line
  place: [line]
  expectations:
    - sex_codes
    - first_year_from_1950
    - last_year_from_1950
    - last_year_follows_first_year
    - age_start_range
    - age_end_follows_age_start
    - age_groups_apart
    - name: shares_not_negative
      type: expect_column_values_to_be_between
      kwargs: {column: smaller_share, min_value: 0}
      problem: a share is negative
    - name: shares_within_one
      type: expect_column_values_to_be_between
      kwargs: {column: total_share, max_value: 1.001}
      problem: current and former smokers add up to more than 1
      remedy: Give each as a share of everyone in the group
    - name: effective_sample_size_range
      type: expect_column_values_to_be_between
      kwargs: {column: effective_sample_size, min_value: 1, max_value: 1000000000}
      problem: effective_sample_size is outside 1 to 1000000000
