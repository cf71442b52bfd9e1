- place: [line]
  expectations:
    - sex_codes_with_both
    - race_codes
    - name: age_groups
      type: expect_column_values_to_be_in_set
      kwargs: {column: age, value_set: [25, 30, 35, 40, 45, 50, 55, 60, 65, 70, 75, 80]}
      problem: age is not one of 25, 30 and so on to 80
      remedy: Name each five-year group by its first age

- query: |
    select *, birth_cohort % 5 as years_past_five,
        least(obese_1_prevalence, obese_2_prevalence) as lowest,
        obese_1_prevalence + obese_2_prevalence as obesity
    from extract
  place: [line, birth_cohort]
  expectations:
    - birth_cohort_range
    - five_year_cohorts
    - name: positive_prevalence
      type: expect_column_values_to_be_between
      kwargs: {column: lowest, min_value: 0, max_value: 1, strict_min: true}
      problem: a prevalence is not above 0
      remedy: Give a small share in place of zero
    - name: total_prevalence
      type: expect_column_values_to_be_between
      kwargs: {column: obesity, min_value: 0, max_value: 1, strict_max: true}
      problem: the two classes add up to everyone or more

- query: |
    select population, survey, sex, race,
        count(distinct age) filter (age >= 35) as age_groups
    from extract group by all order by all
  place: [population, survey, sex, race]
  expectations:
    - name: every_age
      type: expect_column_values_to_be_in_set
      kwargs: {column: age_groups, value_set: [10]}
      problem: a group lacks some age groups from 35 to 80
      remedy: Add the missing rows
