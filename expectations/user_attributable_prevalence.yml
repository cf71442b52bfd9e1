- place: [line]
  expectations:
    - name: sex_codes
      type: expect_column_values_to_be_in_set
      kwargs: {column: sex, value_set: [male, female, both]}
      problem: sex is not male, female or both
      remedy: Correct the file
    - name: race_codes
      type: expect_column_values_to_be_in_set
      kwargs: {column: race, value_set: [black, white, all]}
      problem: race is not black, white or all
      remedy: Correct the file
    - name: age_groups
      type: expect_column_values_to_be_in_set
      kwargs: {column: age, value_set: [25, 30, 35, 40, 45, 50, 55, 60, 65, 70, 75, 80]}
      problem: age is not one of 25, 30 and so on to 80
      remedy: Give the first age of each five-year group

- query: |
    select *, birth_cohort % 5 as years_past_start,
        least(obese_1_prevalence, obese_2_prevalence) as lowest,
        obese_1_prevalence + obese_2_prevalence as obesity
    from extract
  place: [line, birth_cohort]
  expectations:
    - name: cohort_range
      type: expect_column_values_to_be_between
      kwargs: {column: birth_cohort, min_value: 1850, max_value: 2100}
      problem: a birth cohort is outside 1850 to 2100
      remedy: Write the year in full
    - name: five_year_cohorts
      type: expect_column_values_to_be_in_set
      kwargs: {column: years_past_start, value_set: [0]}
      problem: a birth cohort does not start in a year ending in 0 or 5
      remedy: Give the first birth year of each five-year cohort
    - name: positive_prevalence
      type: expect_column_values_to_be_between
      kwargs: {column: lowest, min_value: 0, max_value: 1, strict_min: true}
      problem: a prevalence is not above 0
      remedy: Give a small share in place of zero
    - name: total_prevalence
      type: expect_column_values_to_be_between
      kwargs: {column: obesity, min_value: 0, max_value: 1, strict_max: true}
      problem: the two classes add up to everyone or more
      remedy: Correct the file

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
