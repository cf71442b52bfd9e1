- query: |
    select *, (term = other_term) = (coefficient is not null) as is_in_place from extract
  place: [line]
  expectations:
    - first_year_from_1950
    - last_year_from_1950
    - last_year_follows_first_year
    - name: coefficient_in_place
      type: expect_column_values_to_be_in_set
      kwargs: {column: is_in_place, value_set: [true]}
      problem: a coefficient is missing, or stands on a row of two different terms
      remedy: Give each coefficient on the row where term and other_term are the same
