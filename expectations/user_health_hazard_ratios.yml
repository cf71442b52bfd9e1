- place: [line]
  expectations:
    - sex_codes
    - name: hazard_ratio_range
      type: expect_column_values_to_be_between
      kwargs: {column: hazard_ratio, min_value: 0.2, max_value: 20}
      problem: hazard_ratio is outside 0.2 to 20
    - name: log_standard_error_range
      type: expect_column_values_to_be_between
      kwargs: {column: log_standard_error, min_value: 0, max_value: 2}
      problem: log_standard_error is outside 0 to 2

- query: select population, health_measure, count(distinct sex) as sexes from extract group by all order by all
  place: [population, health_measure]
  expectations:
    - both_sexes
