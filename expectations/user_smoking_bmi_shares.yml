- place: [line]
  expectations:
    - smoking_status_codes
    - bmi_class_codes
    - name: age_codes
      type: expect_column_values_to_be_in_set
      kwargs: {column: age, value_set: [20, 25, 30, 35, 40, 45, 50, 55, 60, 65, 70, 75, 80]}
      problem: age is not one of 20, 25 and so on to 80
      remedy: Name each five-year group by its first age
    - name: share_range
      type: expect_column_values_to_be_between
      kwargs: {column: share, min_value: 0, max_value: 1}
      problem: a share is outside 0 to 1
    - name: effective_sample_size_range
      type: expect_column_values_to_be_between
      kwargs: {column: effective_sample_size, min_value: 1}
      problem: a sample size is below 1
    - last_year_follows_first_year

- query: |
    select population, first_year, age, sum(share) as total from extract group by all order by all
  place: [population, first_year, age]
  expectations:
    - name: total_range
      type: expect_column_values_to_be_between
      kwargs: {column: total, min_value: 0.98, max_value: 1.02}
      problem: an age group's shares do not add up to 1

- query: |
    select population, first_year, count(distinct (age, smoking_status, bmi_class)) as cells
    from extract group by all order by all
  place: [population, first_year]
  expectations:
    - name: every_cell
      type: expect_column_values_to_be_in_set
      kwargs: {column: cells, value_set: [208]}
      problem: a survey lacks some of the 16 groups at some of the 13 ages
      remedy: Give every group, with a share of 0 where it is empty
