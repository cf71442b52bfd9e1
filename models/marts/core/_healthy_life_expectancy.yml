models:
  - name: healthy_life_expectancy
    description: >
      The years left in good and in poor health, to the end of life, by Sullivan's method on
      life_tables. One row per population, health measure, scenario, sex, year and age, from the
      youngest age that a survey gives. Filter on is_headline and is_default for one series. A
      scenario has only the years whose death rates are projected.
    data_tests:
      - unique_key: {arguments: {columns: [population, health_measure, scenario, sex, year, age]}}
    columns:
      - {name: population, data_type: varchar, description: "{{ doc('population') }}"}
      - {name: health_measure, data_type: varchar, description: "{{ doc('health_measure') }}"}
      - {name: scenario, data_type: varchar, description: "{{ doc('scenario') }}"}
      - {name: sex, data_type: varchar, description: "female, male or both."}
      - {name: year, data_type: integer, description: "{{ doc('year') }}"}
      - {name: age, data_type: integer, description: "{{ doc('age') }}"}
      - {name: remaining_years, data_type: double, description: "Life expectancy at this age, as in life_tables. It has an interval where death rates are forecast."}
      - {name: remaining_years_lower, data_type: double, description: "{{ doc('lower') }}"}
      - {name: remaining_years_upper, data_type: double, description: "{{ doc('upper') }}"}
      - {name: healthy_years, data_type: double, description: "Years of it in good health, with prevalence smoothed and put at the level of the current questionnaire."}
      - {name: healthy_years_lower, data_type: double, description: "{{ doc('lower') }}"}
      - {name: healthy_years_upper, data_type: double, description: "{{ doc('upper') }}"}
      - {name: unhealthy_years, data_type: double, description: "The rest of remaining_years."}
      - {name: unhealthy_years_lower, data_type: double, description: "{{ doc('lower') }}"}
      - {name: unhealthy_years_upper, data_type: double, description: "{{ doc('upper') }}"}
      - {name: healthy_share, data_type: double, description: "healthy_years over remaining_years."}
      - {name: healthy_share_lower, data_type: double, description: "{{ doc('lower') }}"}
      - {name: healthy_share_upper, data_type: double, description: "{{ doc('upper') }}"}
      - {name: survey_healthy_years, data_type: double, description: "The direct figure from that year's survey, as it was asked, with each age group held level. Null without a survey and observed deaths, and below the survey's first age."}
      - {name: survey_healthy_years_lower, data_type: double, description: "{{ doc('lower') }}"}
      - {name: survey_healthy_years_upper, data_type: double, description: "{{ doc('upper') }}"}
      - {name: questionnaire_year, data_type: integer, description: "The first year of the questionnaire that this year's survey used. survey_healthy_years breaks where it changes. Null without a survey, or before any break that is known."}
      - {name: is_pattern_borrowed, data_type: boolean, description: "True at ages below the youngest in the year's survey, or in the last one before it. Their pattern by age comes from another year's."}
      - {name: is_projected, data_type: boolean, description: "True after the last survey, and wherever death rates are forecast."}
      - {name: is_headline, data_type: boolean, description: "True for the population's main measure. Of those that are forecast, it is activity_limitation, else self_rated_health, else the one with the most rounds."}
      - {name: is_default, data_type: boolean, description: "True for the baseline scenario."}
