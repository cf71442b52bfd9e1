- place: [line]
  expectations:
    - sex_codes
    - name: elasticity_range
      type: expect_column_values_to_be_between
      kwargs: {column: elasticity, min_value: 0, max_value: 5}
      problem: an elasticity is outside 0 to 5
    - standard_error_not_negative

- query: select population, variant, count(distinct sex) as sexes from extract group by all order by all
  place: [population, variant]
  expectations:
    - both_sexes
