- place: [line]
  expectations:
    - sex_codes
    - age_range
    - name: rate_range
      type: expect_column_values_to_be_between
      kwargs: {column: death_rate, min_value: 0, max_value: 6}
      problem: a rate is outside 0 to 6
      remedy: Give deaths per person-year, not per 1,000 or 100,000
    - name: exposure_range
      type: expect_column_values_to_be_between
      kwargs: {column: exposure, min_value: 0}
      problem: exposure is negative
      remedy: Give person-years, or leave the column out

- query: |
    select population, year, count(distinct (sex, age)) filter (age < 100) as cells_below_100
    from extract group by all order by all
  place: [population, year]
  expectations:
    - name: every_age
      type: expect_column_values_to_be_in_set
      kwargs: {column: cells_below_100, value_set: [200]}
      problem: a year lacks some ages from 0 to 99 for one sex or both
      remedy: Give every single age from 0 to 99, for women and for men
