models:
  - name: risk_backtests
    description: >
      The projection of risk_factors, rerun on the surveys up to a past year and set beside later
      ones. One row per population, measure, survey, origin, year, sex and broad age group.
    data_tests:
      - unique_key: {arguments: {columns: [population, measure, source, origin_year, year, sex, age_start]}}
    columns:
      - {name: population, data_type: varchar, description: "{{ doc('population') }}"}
      - {name: measure, data_type: varchar, description: "current_smoker_share, former_smoker_share or obesity_share."}
      - {name: source, data_type: varchar, description: The survey that gives the outcome.}
      - {name: origin_year, data_type: integer, description: The last year whose surveys the forecast saw.}
      - {name: year, data_type: integer, description: The later survey's last year.}
      - {name: sex, data_type: varchar, description: "female or male."}
      - {name: age_start, data_type: integer, description: The group's first age.}
      - {name: age_end, data_type: integer, description: "Its last age, or null for the oldest group."}
      - {name: forecast, data_type: double, description: The projected share.}
      - {name: no_change_forecast, data_type: double, description: The same survey's last share before the origin.}
      - {name: observed, data_type: double, description: The later survey's own share.}
      - {name: observed_standard_error, data_type: double, description: Its sampling error.}

  - name: risk_projection_terms
    description: >
      The fitted curves from which risk_factors and every scenario are computed. One row per
      population, term, sex and position. Curves are straight between positions, and level beyond.
    data_tests:
      - unique_key: {arguments: {columns: [population, term, sex, position]}}
    columns:
      - {name: population, data_type: varchar, description: "{{ doc('population') }}"}
      - {name: risk, data_type: varchar, description: "smoking or bmi."}
      - {name: term, data_type: varchar, description: The curve's name.}
      - {name: sex, data_type: varchar, description: "female or male."}
      - {name: position, data_type: double, description: "An age for terms named by_age, a calendar year for those named by_year, and otherwise a birth year."}
      - {name: value, data_type: double, description: The curve's value there.}

  - name: relative_risks
    description: >
      How much smoking and BMI raise a person's risks, as the scenarios assume. One row per
      population, risk, outcome, sex and age. Logs run in straight lines between these ages.
    data_tests:
      - unique_key: {arguments: {columns: [population, risk, outcome, sex, age]}}
    columns:
      - {name: population, data_type: varchar, description: "{{ doc('population') }}"}
      - {name: risk, data_type: varchar, description: "smoking (a current against a never smoker), or bmi (each 5 units above 25)."}
      - {name: outcome, data_type: varchar, description: "death (a hazard ratio), or poor_health (a ratio of prevalences)."}
      - {name: sex, data_type: varchar, description: "female or male."}
      - {name: age, data_type: integer, description: "{{ doc('completed_age') }}"}
      - {name: relative_risk, data_type: double, description: The ratio of risks.}
      - {name: log_standard_error, data_type: double, description: "The standard error of its log, or null where none was given."}
      - {name: input_origin, data_type: varchar, description: "{{ doc('input_origin') }}"}
