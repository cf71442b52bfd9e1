- place: [line]
  expectations:
    - sex_codes
    - age_groups_40_to_85
    - name: rate_range
      type: expect_column_values_to_be_between
      kwargs: {column: lung_cancer_rate, min_value: 0, strict_min: true, max_value: 0.03}
      problem: a rate is not above 0 and up to 0.03
      remedy: Give deaths per person-year, not per 1,000 or 100,000

- query: select population, year, count(distinct (sex, age)) as cells from extract group by all order by all
  place: [population, year]
  expectations:
    - name: every_cell
      type: expect_column_values_to_be_in_set
      kwargs: {column: cells, value_set: [20]}
      problem: a year lacks some of the ten age groups for one sex or both
