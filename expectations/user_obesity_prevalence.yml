- place: [line]
  expectations:
    - sex_codes
    - name: obesity_prevalence_range
      type: expect_column_values_to_be_between
      kwargs: {column: obesity_prevalence, min_value: 0, max_value: 1}
      problem: obesity_prevalence is outside 0 to 1
    - first_year_range
    - last_year_range
    - age_start_range
    - age_end_range
    - name: sample_size_range
      type: expect_column_values_to_be_between
      kwargs: {column: sample_size, min_value: 1, max_value: 1000000000}
      problem: sample_size is outside 1 to 1000000000
    - last_year_follows_first_year
    - age_end_follows_age_start

- query: |
    select line, age_start - lag(coalesce(age_end, 999))
        over (partition by population, source, first_year, last_year, sex order by age_start) as years_after_last_group
    from extract
  place: [line]
  expectations:
    - age_groups_apart
