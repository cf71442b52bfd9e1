- place: [line]
  expectations:
    - name: not_negative
      type: expect_column_values_to_be_between
      kwargs: {column: value, min_value: 0}
      problem: a value is negative
    - age_range

- query: |
    select population, sex, year, count(*) as row_count, count(distinct age) as ages
    from extract group by all order by all
  place: [year]
  expectations:
    - name: every_age
      type: expect_column_values_to_be_in_set
      kwargs: {column: ages, value_set: [111]}
      problem: a year lacks some of the 111 ages from 0 to 110+, as in a cut-off download,
    - name: no_age_twice
      type: expect_column_pair_values_to_be_equal
      kwargs: {column_A: row_count, column_B: ages}
      problem: a year has an age twice

- query: |
    select year, year - lag(year) over (partition by population order by year) - 1 as years_missing_before
    from (select distinct population, year from extract) order by year
  place: [year]
  expectations:
    - name: every_year
      type: expect_column_values_to_be_between
      kwargs: {column: years_missing_before, max_value: 0}
      problem: the years have a gap

# The sexes add up to the total in counts, and lie either side of it in rates.
- query: |
    select line, any_value(total) as total, least(
        abs(sum(value) - any_value(total)) / 0.021,
        if(any_value(quantity) in ('deaths', 'exposure'), 1e9, greatest(
            min(value) - any_value(total), any_value(total) - max(value), 0) / 2e-6)
    ) as rounding_errors
    from extract where age < 90 and total is not null group by line order by line
  place: [line, total]
  expectations:
    - name: sexes_match_total
      type: expect_column_values_to_be_between
      kwargs: {column: rounding_errors, max_value: 1}
      problem: the female and male values do not agree with the total

- query: select line, value from extract where quantity in ('death_rate', 'life_table') and age < 80
  place: [line]
  expectations:
    - name: rate_range
      type: expect_column_values_to_be_between
      kwargs: {column: value, max_value: 1}
      problem: a death rate below age 80 is above 1
