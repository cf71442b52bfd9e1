- query: |
    select line, death_probability, missing_values from (
        select *, (year is null)::int + (age is null)::int + (death_probability is null)::int
            + (remaining_years is null)::int as missing_values
        from extract
    ) order by line
  place: [line]
  expectations:
    - name: complete_rows
      type: expect_column_values_to_be_between
      kwargs: {column: missing_values, max_value: 0}
      problem: a row lacks its year, x, q(x) or e(x)
    - name: probability_range
      type: expect_column_values_to_be_between
      kwargs: {column: death_probability, min_value: 0, max_value: 1}
      problem: q(x) is outside 0 to 1

- query: |
    select year, count(*) as row_count, count(distinct age) filter (age between 0 and 119) as ages
    from extract group by year order by year
  place: [year]
  expectations:
    - name: every_age
      type: expect_column_values_to_be_in_set
      kwargs: {column: ages, value_set: [120]}
      problem: a year lacks some of the 120 ages from 0 to 119, as in a cut-off download,
    - name: no_age_twice
      type: expect_column_pair_values_to_be_equal
      kwargs: {column_A: row_count, column_B: ages}
      problem: a year has an age twice, or one above 119,

# e(x) = 1/2 + (1 - q(x)) (1/2 + e(x + 1)), but for rounding to two decimals.
- query: |
    select line, abs(remaining_years - 0.5 - (1 - death_probability) * (
        0.5 + lead(remaining_years) over (partition by year order by age)
    )) as years_off
    from extract where age between 1 and 100 order by line
  place: [line]
  expectations:
    - name: life_table_adds_up
      type: expect_column_values_to_be_between
      kwargs: {column: years_off, max_value: 0.02}
      problem: e(x) does not follow from q(x) and the next age's e(x)
