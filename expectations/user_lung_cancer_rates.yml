- place: [line]
  expectations:
    - name: sex_codes
      type: expect_column_values_to_be_in_set
      kwargs: {column: sex, value_set: [male, female]}
      problem: sex is neither male nor female
    - name: age_groups
      type: expect_column_values_to_be_in_set
      kwargs: {column: age, value_set: [40, 45, 50, 55, 60, 65, 70, 75, 80, 85]}
      problem: age is not one of 40, 45 and so on to 85
      remedy: Name each five-year group by its first age
    - name: rate_range
      type: expect_column_values_to_be_between
      kwargs: {column: lung_cancer_rate, min_value: 0, strict_min: true, max_value: 0.03}
      problem: a rate is not above 0 and up to 0.03
      remedy: Give deaths per person-year, not per 1,000 or 100,000

- query: select population, year, count(distinct (sex, age)) as cells from extract group by all order by all
  place: [population, year]
  expectations:
    - name: is_complete
      type: expect_column_values_to_be_in_set
      kwargs: {column: cells, value_set: [20]}
      problem: a year lacks some of the ten age groups for one sex or both
