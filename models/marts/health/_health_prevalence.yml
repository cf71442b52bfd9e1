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
