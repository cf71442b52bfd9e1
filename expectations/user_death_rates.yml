- place: [line]
  expectations:
    - sex_codes
    - age_range
    - name: rate_range
      type: expect_column_values_to_be_between
      kwargs: {column: death_rate, min_value: 0, max_value: 6}
      problem: a rate is outside 0 to 6
      remedy: Give deaths per person-year, not per 1,000 or 100,000
    - name: exposure_range
      type: expect_column_values_to_be_between
      kwargs: {column: exposure, min_value: 0}
      problem: exposure is negative
      remedy: Give person-years, or leave the column out

- query: |
    select population, year, count(*) filter (is_whole) as whole_sexes
    from (
        select
            population,
            year,
            sex,
            coalesce(min(age) filter (is_open_group), 110) as open_age,
            count(distinct age) filter (age < 100) = least(open_age + 1, 100)
            and (open_age = 110 or max(age) = open_age) and open_age >= 80 as is_whole
        from extract group by population, year, sex
    )
    group by all order by all
  place: [population, year]
  expectations:
    - name: every_age
      type: expect_column_values_to_be_in_set
      kwargs: {column: whole_sexes, value_set: [2]}
      problem: a year lacks some ages from 0 to 99 for one sex or both
      remedy: Give every single age from 0 to 99, or up to a last group such as 85+, for women and for men
