- query: |
    select *, people - disabled - not_disabled as unaccounted,
        if(people is null or disabled is null or not_disabled is null
            or people_margin is null or disabled_margin is null, -1,
            least(people - 1, disabled, not_disabled, people_margin, disabled_margin)) as least_value
    from extract
  place: [population, sex, age_start]
  expectations:
    - name: year_range
      type: expect_column_values_to_be_between
      kwargs: {column: year, min_value: 2008}
      problem: the year in its name is before 2008, when the disability questions began,
      remedy: Name it for the year of its data
    - name: values_present
      type: expect_column_values_to_be_between
      kwargs: {column: least_value, min_value: 0}
      problem: an estimate or margin of error is missing or negative
    - name: parts_add_up
      type: expect_column_values_to_be_between
      kwargs: {column: unaccounted, min_value: 0, max_value: 0}
      problem: people with and without a disability do not add up to the total
