- query: |
    select line, sex, deaths / nullif(population, 0) as death_rate,
        count(*) over (partition by state, sex, year, first_age) as copies
    from extract order by line
  place: [line]
  expectations:
    - name: sex_codes
      type: expect_column_values_to_be_in_set
      kwargs: {column: sex, value_set: [female, male]}
      problem: sex is neither Female nor Male
    - name: rate_range
      type: expect_column_values_to_be_between
      kwargs: {column: death_rate, max_value: 1}
      problem: there are more deaths than people
    - name: no_row_twice
      type: expect_column_values_to_be_between
      kwargs: {column: copies, max_value: 1}
      problem: a year, sex and age stands twice
