- place: [line]
  expectations:
    - sex_codes
    - name: prevalence_range
      type: expect_column_values_to_be_between
      kwargs: {column: prevalence, min_value: 0, max_value: 1}
      problem: prevalence is outside 0 to 1
    - name: standard_error_range
      type: expect_column_values_to_be_between
      kwargs: {column: standard_error, min_value: 0, max_value: 1}
      problem: standard_error is outside 0 to 1
    - name: sample_size_range
      type: expect_column_values_to_be_between
      kwargs: {column: sample_size, min_value: 0}
      problem: sample_size is negative
    - name: effective_sample_size_range
      type: expect_column_values_to_be_between
      kwargs: {column: effective_sample_size, min_value: 0}
      problem: effective_sample_size is negative
    - first_year_range
    - last_year_range
    - age_start_range
    - age_end_range
    - last_year_follows_first_year
    - age_end_follows_age_start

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
    - age_groups_apart

- query: select population, health_measure, first_year, count(distinct sex) as sexes from extract group by all order by all
  place: [population, health_measure, first_year]
  expectations:
    - both_sexes
