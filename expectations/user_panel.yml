- query: |
    select line, panel, bmi, age, sex, smoking_status, self_rated_health, interview_time, exit_time
    from extract
  place: [line]
  expectations:
    - name: panel_name
      type: expect_column_values_to_not_be_in_set
      kwargs: {column: panel, value_set: [rand_hrs]}
      problem: the panel's name is kept for RAND's own file
      remedy: Give it another name
    - name: bmi_range
      type: expect_column_values_to_be_between
      kwargs: {column: bmi, min_value: 5, max_value: 200}
      problem: a BMI is outside 5 to 200
      remedy: Give kilograms per square metre, and leave a missing value empty
    - name: age_range
      type: expect_column_values_to_be_between
      kwargs: {column: age, min_value: 10, max_value: 120}
      problem: an age is outside 10 to 120
      remedy: Give years, and leave a missing value empty
    - sex_codes
    - name: smoking_status_codes
      type: expect_column_values_to_be_in_set
      kwargs: {column: smoking_status, value_set: [never, former, current]}
      problem: smoking_status is unknown
      remedy: Write never, former or current
    - name: health_codes
      type: expect_column_values_to_be_between
      kwargs: {column: self_rated_health, min_value: 1, max_value: 5}
      problem: self_rated_health is outside 1 to 5
      remedy: Write 1 for excellent to 5 for poor
    - name: exit_after_interview
      type: expect_column_pair_values_a_to_be_greater_than_b
      kwargs: {column_A: exit_time, column_B: interview_time, or_equal: true}
      problem: exit_time comes before an interview
      remedy: Put both on one clock, in years

- query: |
    select
        panel,
        max(exit_time - interview_time) as longest_follow_up,
        median(bmi) as median_bmi,
        greatest(count(distinct race), count(distinct education), count(distinct marital_status)) as categories
    from extract group by all order by all
  place: [panel]
  expectations:
    - name: times_in_years
      type: expect_column_values_to_be_between
      kwargs: {column: longest_follow_up, max_value: 90}
      problem: follow-up lasts more than 90 years
      remedy: Give interview_time and exit_time in years, not months or days
    - name: bmi_is_not_weight
      type: expect_column_values_to_be_between
      kwargs: {column: median_bmi, max_value: 55}
      problem: bmi looks like a weight
      remedy: Give kilograms per square metre
    - name: few_categories
      type: expect_column_values_to_be_between
      kwargs: {column: categories, max_value: 12}
      problem: race, education or marital_status has more than 12 categories
      remedy: Group them
