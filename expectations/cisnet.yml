- place: [line, birth_year]
  expectations:
    - name: sex_codes
      type: expect_column_values_to_be_in_set
      kwargs: {column: sex, value_set: [0, 1]}
      problem: SEX is neither 0 nor 1
    - name: rate_range
      type: expect_column_values_to_be_between
      kwargs: {column: rate, min_value: 0, max_value: 1}
      problem: a probability is outside 0 to 1

- query: |
    select birth_year, count(rate) filter (age < 40) as rates_below_40,
        count(distinct (sex, age)) filter (age < 40) as cells_below_40
    from extract group by all order by all
  place: [birth_year]
  expectations:
    - name: every_rate
      type: expect_column_values_to_be_in_set
      kwargs: {column: rates_below_40, value_set: [80]}
      problem: a cohort does not have one rate for each sex and age from 0 to 39
    - name: every_age
      type: expect_column_values_to_be_in_set
      kwargs: {column: cells_below_40, value_set: [80]}
      problem: a cohort lacks some ages from 0 to 39
