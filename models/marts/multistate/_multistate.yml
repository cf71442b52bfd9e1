models:
  - name: health_expectancy
    description: >
      Years lived in good and in poor health from start_age to end_age, observed and projected.
      Filter on is_default and is_headline for one series. A measure with too few survey years has
      its Sullivan figures only.
    data_tests:
      - unique_key: {arguments: {columns: [population, health_measure, model, scenario, sex, year]}}
      - every_row:
          name: healthy_and_unhealthy_years_make_the_total
          arguments:
            holds: >
              sullivan_healthy_years between 0 and sullivan_total_years and (healthy_years is null
              or (abs(healthy_years + unhealthy_years - total_years) < 1e-9 and healthy_share
              between 0 and 1 and total_years <= end_age - start_age))
    columns:
      - {name: population, data_type: varchar, description: "{{ doc('population') }}"}
      - {name: health_measure, data_type: varchar, description: "{{ doc('health_measure') }}"}
      - {name: model, data_type: varchar, description: "{{ doc('model') }}"}
      - {name: scenario, data_type: varchar, description: "{{ doc('model_scenario') }}"}
      - {name: sex, data_type: varchar, description: "{{ doc('sex') }}"}
      - {name: year, data_type: integer, description: "{{ doc('year') }}"}
      - {name: start_age, data_type: integer, description: "The exact age at which the table starts."}
      - {name: end_age, data_type: integer, description: "The exact age at which it ends."}
      - {name: total_years, data_type: double, description: "Years lived in the multistate table. It differs a little from the all-cause table's when health is changing."}
      - {name: total_years_lower, data_type: double, description: "{{ doc('lower') }}"}
      - {name: total_years_upper, data_type: double, description: "{{ doc('upper') }}"}
      - {name: healthy_years, data_type: double, description: "Years lived in good health, at the year's transition rates."}
      - {name: healthy_years_lower, data_type: double, description: "{{ doc('lower') }}"}
      - {name: healthy_years_upper, data_type: double, description: "{{ doc('upper') }}"}
      - {name: unhealthy_years, data_type: double, description: "Years lived in poor health."}
      - {name: unhealthy_years_lower, data_type: double, description: "{{ doc('lower') }}"}
      - {name: unhealthy_years_upper, data_type: double, description: "{{ doc('upper') }}"}
      - {name: healthy_share, data_type: double, description: "healthy_years over total_years."}
      - {name: healthy_share_lower, data_type: double, description: "{{ doc('lower') }}"}
      - {name: healthy_share_upper, data_type: double, description: "{{ doc('upper') }}"}
      - {name: scenario_change_years, data_type: double, description: "healthy_years less the same model's baseline, on the same random draws."}
      - {name: scenario_change_years_lower, data_type: double, description: "{{ doc('lower') }}"}
      - {name: scenario_change_years_upper, data_type: double, description: "{{ doc('upper') }}"}
      - {name: sullivan_healthy_years, data_type: double, description: "Years in good health at the year's prevalence and death rates."}
      - {name: sullivan_healthy_years_lower, data_type: double, description: "{{ doc('lower') }}"}
      - {name: sullivan_healthy_years_upper, data_type: double, description: "{{ doc('upper') }}"}
      - {name: sullivan_total_years, data_type: double, description: "Years lived in the all-cause table behind the Sullivan figure."}
      - {name: is_projected, data_type: boolean, description: "{{ doc('is_projected') }}"}
      - {name: is_outside_fitted_range, data_type: boolean, description: "{{ doc('is_outside_fitted_range') }}"}
      - {name: is_headline, data_type: boolean, description: "True for the population's main measure: activity_limitation where it is forecast, else self_rated_health."}
      - {name: is_default, data_type: boolean, description: "{{ doc('is_default') }}"}

  - name: transition_rates
    description: >
      The rates behind health_expectancy.
    data_tests:
      - unique_key: {arguments: {columns: [population, health_measure, model, scenario, sex, year, transition, age]}}
      - every_row:
          name: transition_rates_are_positive
          arguments:
            holds: >
              rate > 0 and rate_lower <= rate_upper
    columns:
      - {name: population, data_type: varchar, description: "{{ doc('population') }}"}
      - {name: health_measure, data_type: varchar, description: "{{ doc('health_measure') }}"}
      - {name: model, data_type: varchar, description: "{{ doc('model') }}"}
      - {name: scenario, data_type: varchar, description: "{{ doc('model_scenario') }}"}
      - {name: sex, data_type: varchar, description: "{{ doc('sex') }}"}
      - {name: year, data_type: integer, description: "{{ doc('year') }}"}
      - {name: transition, data_type: varchar, description: "onset (healthy to unhealthy, net of recovery), healthy_death or unhealthy_death."}
      - {name: age, data_type: integer, description: "Age at the start of the year."}
      - {name: rate, data_type: double, description: "Transitions per person-year in the state that they leave."}
      - {name: rate_lower, data_type: double, description: "{{ doc('lower') }}"}
      - {name: rate_upper, data_type: double, description: "{{ doc('upper') }}"}
      - {name: offsetting_recovery_rate, data_type: double, description: "On onset rows: the recovery that offsets a floor on net onset, and else zero."}
      - {name: is_projected, data_type: boolean, description: "{{ doc('is_projected') }}"}
      - {name: is_outside_fitted_range, data_type: boolean, description: "{{ doc('is_outside_fitted_range') }}"}
      - {name: is_default, data_type: boolean, description: "{{ doc('is_default') }}"}

  - name: smoothed_health_prevalence
    description: >
      The share in poor health in the middle of each observed year, smoothed and put on one
      questionnaire's level.
    data_tests:
      - unique_key: {arguments: {columns: [population, health_measure, sex, year, age]}}
    columns:
      - {name: population, data_type: varchar, description: "{{ doc('population') }}"}
      - {name: health_measure, data_type: varchar, description: "{{ doc('health_measure') }}"}
      - {name: sex, data_type: varchar, description: "{{ doc('sex') }}"}
      - {name: year, data_type: integer, description: "{{ doc('year') }}"}
      - {name: age, data_type: integer, description: "{{ doc('completed_age') }}"}
      - {name: prevalence, data_type: double, description: "Share in poor health."}
      - {name: prevalence_lower, data_type: double, description: "{{ doc('lower') }}"}
      - {name: prevalence_upper, data_type: double, description: "{{ doc('upper') }}"}

  - name: health_sensitivity
    description: >
      Baseline years lived when one assumption of the main model is changed.
    data_tests:
      - unique_key: {arguments: {columns: [population, health_measure, variant, model, measure, sex, year]}}
    columns:
      - {name: population, data_type: varchar, description: "{{ doc('population') }}"}
      - {name: health_measure, data_type: varchar, description: "{{ doc('health_measure') }}"}
      - {name: variant, data_type: varchar, description: "age_varying_hazard_ratio, recovery or institutional_population."}
      - {name: model, data_type: varchar, description: "{{ doc('model') }}"}
      - {name: measure, data_type: varchar, description: "total_years, healthy_years or unhealthy_years."}
      - {name: sex, data_type: varchar, description: "{{ doc('sex') }}"}
      - {name: year, data_type: integer, description: "{{ doc('year') }}"}
      - {name: years, data_type: double, description: "The figure under the variant."}
      - {name: change_years, data_type: double, description: "That less the main model's figure."}

  - name: health_holdout
    description: >
      Forecasts of 2001 to 2010 from the years up to 2000, beside what was then observed.
    data_tests:
      - unique_key: {arguments: {columns: [population, health_measure, model, measure, sex, year]}}
    columns:
      - {name: population, data_type: varchar, description: "{{ doc('population') }}"}
      - {name: health_measure, data_type: varchar, description: "{{ doc('health_measure') }}"}
      - {name: model, data_type: varchar, description: "{{ doc('model') }}"}
      - {name: measure, data_type: varchar, description: "total_years, healthy_years or unhealthy_years."}
      - {name: sex, data_type: varchar, description: "{{ doc('sex') }}"}
      - {name: year, data_type: integer, description: "{{ doc('year') }}"}
      - {name: forecast, data_type: double, description: "Years, as forecast."}
      - {name: forecast_lower, data_type: double, description: "{{ doc('lower') }}"}
      - {name: forecast_upper, data_type: double, description: "{{ doc('upper') }}"}
      - {name: observed, data_type: double, description: "Years, as observed."}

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
