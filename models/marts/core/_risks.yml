models:
  - name: risk_factors
    description: >
      Smoking and BMI among the living, as one projection that follows each birth cohort. One row
      per population, scenario, sex, year and age from 18 to 110. The surveyed years are smoothed,
      and a scenario has only the years after them. Smoking is on the level of NHIS, and BMI is as
      measured. Both sexes together are weighted by their cohort's survivors.
    data_tests:
      - unique_key: {arguments: {columns: [population, scenario, sex, year, age]}}
      - every_row:
          name: risk_factors_are_shares
          arguments:
            holds: >
              coalesce(current_smoker_share + former_smoker_share, 0) between 0 and 1 + 1e-9
              and coalesce(abs(normal_share + overweight_share + obesity_share - 1), 0) < 1e-5
    columns:
      - {name: population, data_type: varchar, description: "{{ doc('population') }}"}
      - {name: scenario, data_type: varchar, description: "{{ doc('scenario') }}"}
      - {name: sex, data_type: varchar, description: "female, male or both."}
      - {name: year, data_type: integer, description: "{{ doc('year') }}"}
      - {name: age, data_type: integer, description: "{{ doc('completed_age') }}"}
      - {name: current_smoker_share, data_type: double, description: The share who smoke cigarettes.}
      - {name: current_smoker_share_lower, data_type: double, description: "{{ doc('lower') }}"}
      - {name: current_smoker_share_upper, data_type: double, description: "{{ doc('upper') }}"}
      - {name: former_smoker_share, data_type: double, description: The share who once smoked and have quit.}
      - {name: former_smoker_share_lower, data_type: double, description: "{{ doc('lower') }}"}
      - {name: former_smoker_share_upper, data_type: double, description: "{{ doc('upper') }}"}
      - {name: obesity_share, data_type: double, description: The share with a BMI of 30 or more.}
      - {name: obesity_share_lower, data_type: double, description: "{{ doc('lower') }}"}
      - {name: obesity_share_upper, data_type: double, description: "{{ doc('upper') }}"}
      - {name: normal_share, data_type: double, description: The share with a BMI below 25.}
      - {name: overweight_share, data_type: double, description: The share with a BMI from 25 to 29.9.}
      - {name: obese_1_share, data_type: double, description: The share with a BMI from 30 to 34.9.}
      - {name: obese_2_share, data_type: double, description: The share with a BMI of 35 or more.}
      - {name: is_projected, data_type: boolean, description: True in the years after the last survey.}
      - {name: is_default, data_type: boolean, description: True for the baseline scenario.}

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
