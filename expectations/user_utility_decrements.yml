- place: [line]
  expectations:
    - name: term_codes
      type: expect_column_values_to_be_in_set
      kwargs: {column: term, value_set: [current_smoker, overweight, obese_1, obese_2]}
      problem: term is not current_smoker, overweight, obese_1 or obese_2
    - name: decrement_range
      type: expect_column_values_to_be_between
      kwargs: {column: decrement, min_value: -0.05, max_value: 0.4}
      problem: a decrement is outside -0.05 to 0.4
      remedy: Give a loss as a positive number, on the scale from 0 to 1
    - name: standard_error_range
      type: expect_column_values_to_be_between
      kwargs: {column: standard_error, min_value: 0, max_value: 0.2}
      problem: a standard error is outside 0 to 0.2

- query: |
    select population, count(distinct term) as terms from extract group by all order by all
  place: [population]
  expectations:
    - name: every_term
      type: expect_column_values_to_be_in_set
      kwargs: {column: terms, value_set: [4]}
      problem: one of the four terms is missing
