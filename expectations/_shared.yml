# Expectations that several suites use. A suite lists one by its name.
age_end_follows_age_start:
  type: expect_column_pair_values_a_to_be_greater_than_b
  kwargs: {column_A: age_end, column_B: age_start, or_equal: true, ignore_row_if: either_value_is_missing}
  problem: age_end comes before age_start
age_end_range:
  type: expect_column_values_to_be_between
  kwargs: {column: age_end, min_value: 0, max_value: 120}
  problem: age_end is outside 0 to 120
age_groups_40_to_85:
  type: expect_column_values_to_be_in_set
  kwargs: {column: age, value_set: [40, 45, 50, 55, 60, 65, 70, 75, 80, 85]}
  problem: age is not one of 40, 45 and so on to 85
  remedy: Name each five-year group by its first age
age_groups_apart:
  type: expect_column_values_to_be_between
  kwargs: {column: years_after_last_group, min_value: 1}
  problem: an age group overlaps the one before it
  remedy: Give each age once, with age_end as the group's last age
age_range:
  type: expect_column_values_to_be_between
  kwargs: {column: age, min_value: 0, max_value: 110}
  problem: age is outside 0 to 110
age_start_range:
  type: expect_column_values_to_be_between
  kwargs: {column: age_start, min_value: 0, max_value: 110}
  problem: age_start is outside 0 to 110
birth_cohort_range:
  type: expect_column_values_to_be_between
  kwargs: {column: birth_cohort, min_value: 1800, max_value: 2100}
  problem: birth_cohort is outside 1800 to 2100
  remedy: Write the year in full
bmi_class_codes:
  type: expect_column_values_to_be_in_set
  kwargs: {column: bmi_class, value_set: [normal, overweight, obese_1, obese_2]}
  problem: bmi_class is not known
  remedy: Write one of normal, overweight, obese_1, obese_2
both_sexes:
  type: expect_column_values_to_be_in_set
  kwargs: {column: sexes, value_set: [2]}
  problem: only one sex is given
  remedy: Give rows for men and for women
eligstat_codes:
  type: expect_column_values_to_be_in_set
  kwargs: {column: eligstat, value_set: [1, 2, 3]}
  problem: ELIGSTAT has an undocumented code
first_year_from_1950:
  type: expect_column_values_to_be_between
  kwargs: {column: first_year, min_value: 1950, max_value: 2100}
  problem: first_year is outside 1950 to 2100
first_year_range:
  type: expect_column_values_to_be_between
  kwargs: {column: first_year, min_value: 1900, max_value: 2100}
  problem: first_year is outside 1900 to 2100
five_year_cohorts:
  type: expect_column_values_to_be_in_set
  kwargs: {column: years_past_five, value_set: [0]}
  problem: birth_cohort is not a multiple of five
  remedy: Give the first birth year of each five-year cohort
last_year_follows_first_year:
  type: expect_column_pair_values_a_to_be_greater_than_b
  kwargs: {column_A: last_year, column_B: first_year, or_equal: true, ignore_row_if: either_value_is_missing}
  problem: last_year comes before first_year
last_year_from_1950:
  type: expect_column_values_to_be_between
  kwargs: {column: last_year, min_value: 1950, max_value: 2100}
  problem: last_year is outside 1950 to 2100
last_year_range:
  type: expect_column_values_to_be_between
  kwargs: {column: last_year, min_value: 1900, max_value: 2100}
  problem: last_year is outside 1900 to 2100
lung_cancer_deaths_not_negative:
  type: expect_column_values_to_be_between
  kwargs: {column: lung_cancer_deaths, min_value: 0}
  problem: a count is negative
race_codes:
  type: expect_column_values_to_be_in_set
  kwargs: {column: race, value_set: [black, white, all]}
  problem: race is not black, white or all
seqn_present:
  type: expect_column_values_to_not_be_null
  kwargs: {column: seqn}
  problem: SEQN is missing
seqn_unique:
  type: expect_column_values_to_be_unique
  kwargs: {column: seqn}
  problem: a participant stands twice
sex_codes:
  type: expect_column_values_to_be_in_set
  kwargs: {column: sex, value_set: [male, female]}
  problem: sex is neither male nor female
  remedy: Write female or male, or F or M. Numbers are not read, as producers number them each way
sex_codes_with_both:
  type: expect_column_values_to_be_in_set
  kwargs: {column: sex, value_set: [male, female, both]}
  problem: sex is not male, female or both
  remedy: Write female, male or both
smoking_status_codes:
  type: expect_column_values_to_be_in_set
  kwargs: {column: smoking_status, value_set: [never, former_10_years_or_more, former_under_10_years, current]}
  problem: smoking_status is not known
  remedy: Write one of never, former_10_years_or_more, former_under_10_years, current
standard_error_not_negative:
  type: expect_column_values_to_be_between
  kwargs: {column: standard_error, min_value: 0}
  problem: a standard error is negative
weights_not_negative:
  type: expect_column_values_to_be_between
  kwargs: {column: least_weight, min_value: 0}
  problem: a weight is negative
