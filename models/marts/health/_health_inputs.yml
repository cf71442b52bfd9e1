models:
  - name: health_prevalence
    description: >
      The share in poor health as each survey round found it: weighted, not smoothed, and not
      adjusted for changes of questionnaire. One row per population, health measure, sex, survey
      round and age group.
    data_tests:
      - unique_key: {arguments: {columns: [population, health_measure, sex, first_year, age_start]}}
    columns:
      - {name: population, data_type: varchar, description: "{{ doc('population') }}"}
      - {name: health_measure, data_type: varchar, description: "{{ doc('health_measure') }}"}
      - {name: sex, data_type: varchar, description: "{{ doc('sex') }}"}
      - {name: first_year, data_type: integer, description: "First year of the survey round."}
      - {name: last_year, data_type: integer, description: "Last year of the survey round."}
      - {name: age_start, data_type: integer, description: "The group's first age."}
      - {name: age_end, data_type: integer, description: "The group's last age, inclusive; null if it is open."}
      - {name: prevalence, data_type: double, description: "Share limited in activity, disabled, or in fair or poor health."}
      - {name: standard_error, data_type: double, description: "Design-based."}
      - {name: sample_size, data_type: integer, description: "Respondents who answered."}
      - {name: effective_sample_size, data_type: double, description: "Kish's: the weights' sum squared, over their sum of squares."}
      - {name: questionnaire_year, data_type: integer, description: "The first year of the questionnaire that the round used. The series breaks where it changes. Null before any break that is known."}
      - {name: question_changes_at_age, data_type: integer, description: "The age from which that questionnaire asks another question, if it does."}
      - {name: input_origin, data_type: varchar, description: "{{ doc('input_origin') }}"}

  - name: health_hazard_ratios
    description: >
      The death rate of the unhealthy over that of the healthy at ages 55 to 84, from each place
      that has one.
    data_tests:
      - unique_key: {arguments: {columns: [population, health_measure, sex, input_origin]}}
    columns:
      - {name: population, data_type: varchar, description: "{{ doc('population') }}"}
      - {name: health_measure, data_type: varchar, description: "{{ doc('health_measure') }}"}
      - {name: sex, data_type: varchar, description: "{{ doc('sex') }}"}
      - {name: input_origin, data_type: varchar, description: "{{ doc('input_origin') }}"}
      - {name: hazard_ratio, data_type: double, description: "From weighted Cox regression with age as the clock; null where the note says why."}
      - {name: hazard_ratio_lower, data_type: double, description: "{{ doc('lower') }}"}
      - {name: hazard_ratio_upper, data_type: double, description: "{{ doc('upper') }}"}
      - {name: log_standard_error, data_type: double, description: "Standard error of its logarithm."}
      - {name: death_count, data_type: integer, description: "Deaths in the linked sample."}
      - {name: age_interaction_per_decade, data_type: double, description: "The factor by which the ratio changes with ten years of attained age."}
      - {name: age_interaction_p_value, data_type: double, description: "Wald test that it does not."}
      - {name: year_interaction_per_decade, data_type: double, description: "The factor by which the ratio changes over ten survey years."}
      - {name: year_interaction_p_value, data_type: double, description: "Wald test that it does not."}
      - {name: note, data_type: varchar, description: "The source of a published ratio, or why none was estimated."}
      - {name: is_default, data_type: boolean, description: "True on the ratio that the life tables use."}
