- query: select min(line) as line, area, year, sex from extract group by all order by line
  place: [line]
  expectations:
    - name: has_country
      type: expect_column_values_to_not_be_null
      kwargs: {column: area}
      problem: a row has no country code
    - name: has_year
      type: expect_column_values_to_not_be_null
      kwargs: {column: year}
      problem: a row has no year
    - name: sex_codes
      type: expect_column_values_to_be_in_set
      kwargs: {column: sex, value_set: [all, female, male, unknown]}
      problem: sex is not All, Female, Male or Unknown

- query: select line, deaths, percent_of_all_deaths, deaths_per_100000 from extract
  place: [line]
  expectations:
    - name: not_negative
      type: expect_column_values_to_be_between
      kwargs: {column: deaths, min_value: 0}
      problem: a count is negative
    - name: share_range
      type: expect_column_values_to_be_between
      kwargs: {column: percent_of_all_deaths, min_value: 0, max_value: 100}
      problem: a percentage is outside 0 to 100
    - name: rate_range
      type: expect_column_values_to_be_between
      kwargs: {column: deaths_per_100000, min_value: 0, max_value: 100000}
      problem: a rate is outside 0 to 100,000

- query: |
    select area, year, sex, count(*) - count(distinct age_group) as repeated_ages,
        sum(deaths) filter (age_group != 'age_all') - max(deaths) filter (age_group = 'age_all')
            as ages_less_total
    from extract group by all order by all
  place: [area, year, sex]
  expectations:
    - name: no_age_twice
      type: expect_column_values_to_be_between
      kwargs: {column: repeated_ages, max_value: 0}
      problem: an age group stands twice, or a row has none,
    - name: ages_match_total
      type: expect_column_values_to_be_between
      kwargs: {column: ages_less_total, min_value: -0.5, max_value: 0.5}
      problem: the age groups do not add up to the total
      severity: warning
