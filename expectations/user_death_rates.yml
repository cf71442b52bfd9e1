- place: [line]
  expectations:
    - name: sex_codes
      type: expect_column_values_to_be_in_set
      kwargs: {column: sex, value_set: [male, female]}
      problem: sex is neither male nor female
    - name: age_range
      type: expect_column_values_to_be_between
      kwargs: {column: age, min_value: 0, max_value: 110}
      problem: an age is outside 0 to 110
    - name: rate_range
      type: expect_column_values_to_be_between
      kwargs: {column: death_rate, min_value: 0, max_value: 6}
      problem: a rate is outside 0 to 6
      remedy: Give deaths per person-year, not per 1,000 or 100,000

- query: |
    select population, year, count(distinct (sex, age)) filter (age < 100) as cells_below_100
    from extract group by all order by all
  place: [population, year]
  expectations:
    - name: every_age
      type: expect_column_values_to_be_in_set
      kwargs: {column: cells_below_100, value_set: [200]}
      problem: a year lacks some ages from 0 to 99 for one sex or both
