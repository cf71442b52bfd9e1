- query: |
    select *, (term = other_term) = (coefficient is not null) as is_in_place from extract
  place: [line]
  expectations:
    - name: first_year_range
      type: expect_column_values_to_be_between
      kwargs: {column: first_year, min_value: 1950, max_value: 2100}
      problem: first_year is outside 1950 to 2100
    - name: last_year_range
      type: expect_column_values_to_be_between
      kwargs: {column: last_year, min_value: 1950, max_value: 2100}
      problem: last_year is outside 1950 to 2100
    - name: last_year_follows_first_year
      type: expect_column_pair_values_a_to_be_greater_than_b
      kwargs: {column_A: last_year, column_B: first_year, or_equal: true, ignore_row_if: either_value_is_missing}
      problem: last_year comes before first_year
    - name: coefficient_in_place
      type: expect_column_values_to_be_in_set
      kwargs: {column: is_in_place, value_set: [true]}
      problem: a coefficient is missing, or stands on a row of two different terms
      remedy: Give each coefficient on the row where term and other_term are the same
