- query: |
    select line, who_code, year, sex, age_format, upper(cause_list) as cause_list, code,
        min(value) as lowest, who_code + year + sex + age_format as identifiers
    from extract group by all order by line
  place: [line]
  expectations:
    - name: is_identified
      type: expect_column_values_to_not_be_null
      kwargs: {column: identifiers}
      problem: a row lacks its country, year, sex or age format
    - name: sex_codes
      type: expect_column_values_to_be_in_set
      kwargs: {column: sex, value_set: [1, 2, 9]}
      problem: sex is not 1, 2 or 9
    - name: not_negative
      type: expect_column_values_to_be_between
      kwargs: {column: lowest, min_value: 0}
      problem: a count is negative

- query: |
    select who_code, year, sex, quantity, max(line) as line,
        count(*) - count(distinct coalesce(code, '')) + greatest(count(distinct cause_list) - 1, 0)
            as repeats
    from extract where age = 40 group by all order by line
  place: [line, who_code, year]
  expectations:
    - name: no_row_twice
      type: expect_column_values_to_be_between
      kwargs: {column: repeats, max_value: 0}
      problem: a country's year is there twice, or under two cause lists,
