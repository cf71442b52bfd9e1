models:
  - name: life_expectancy
    description: >
      Period life expectancy, observed and projected. Filter on is_default for one series.
    data_tests:
      - unique_key: {arguments: {columns: [population, model, scenario, sex, year, age]}}
      - every_row:
          name: life_expectancy_is_ordered
          arguments:
            holds: >
              remaining_years > 0 and (partial_years is null) = (age >= end_age) and
              coalesce(partial_years <= least(remaining_years, end_age - age), true) and (not
              is_projected or remaining_years_lower <= remaining_years_upper)
    columns:
      - {name: population, data_type: varchar, description: "{{ doc('population') }}"}
      - {name: model, data_type: varchar, description: "{{ doc('model') }}"}
      - {name: scenario, data_type: varchar, description: "{{ doc('model_scenario') }}"}
      - {name: sex, data_type: varchar, description: "{{ doc('sex') }}"}
      - {name: year, data_type: integer, description: "{{ doc('year') }}"}
      - {name: age, data_type: integer, description: "{{ doc('age') }}"}
      - {name: remaining_years, data_type: double, description: "Years of life expected from this age, at the year's death rates."}
      - {name: remaining_years_lower, data_type: double, description: "{{ doc('lower') }}"}
      - {name: remaining_years_upper, data_type: double, description: "{{ doc('upper') }}"}
      - {name: end_age, data_type: integer, description: "The exact age at which partial_years stops."}
      - {name: partial_years, data_type: double, description: "Years lived from this age to end_age; null from end_age on."}
      - {name: partial_years_lower, data_type: double, description: "{{ doc('lower') }}"}
      - {name: partial_years_upper, data_type: double, description: "{{ doc('upper') }}"}
      - {name: scenario_change_years, data_type: double, description: "remaining_years less the same model's baseline, on the same random draws."}
      - {name: scenario_change_years_lower, data_type: double, description: "{{ doc('lower') }}"}
      - {name: scenario_change_years_upper, data_type: double, description: "{{ doc('upper') }}"}
      - {name: is_projected, data_type: boolean, description: "{{ doc('is_projected') }}"}
      - {name: is_outside_fitted_range, data_type: boolean, description: "{{ doc('is_outside_fitted_range') }}"}
      - {name: is_default, data_type: boolean, description: "{{ doc('is_default') }}"}

  - name: period_death_rates
    description: >
      Death rates from all causes by single age, observed and projected. Age 110 is the open
      interval; rates from 100 follow a fitted curve.
    data_tests:
      - unique_key: {arguments: {columns: [population, model, scenario, sex, year, age]}}
    columns:
      - {name: population, data_type: varchar, description: "{{ doc('population') }}"}
      - {name: model, data_type: varchar, description: "{{ doc('model') }}"}
      - {name: scenario, data_type: varchar, description: "{{ doc('model_scenario') }}"}
      - {name: sex, data_type: varchar, description: "{{ doc('sex') }}"}
      - {name: year, data_type: integer, description: "{{ doc('year') }}"}
      - {name: age, data_type: integer, description: "{{ doc('completed_age') }}"}
      - {name: death_rate, data_type: double, description: "Deaths per person-year."}
      - {name: is_projected, data_type: boolean, description: "{{ doc('is_projected') }}"}
      - {name: is_default, data_type: boolean, description: "{{ doc('is_default') }}"}

  - name: model_fit_statistics
    description: >
      The years and jump-off of each fit, and how closely each of Cao's (2016) specifications fits the
      log rates from start_age to end_age. Those statistics are null for other models.
    data_tests:
      - unique_key: {arguments: {columns: [population, outcome, health_measure, model]}}
    columns:
      - {name: population, data_type: varchar, description: "{{ doc('population') }}"}
      - {name: outcome, data_type: varchar, description: "The rate that is modelled: death (all causes), healthy_death or onset."}
      - {name: health_measure, data_type: varchar, description: "The health measure, or null for death from all causes."}
      - {name: model, data_type: varchar, description: "The specification."}
      - {name: first_year, data_type: integer, description: "First year fitted."}
      - {name: last_year, data_type: integer, description: "Last year fitted, from which projections start."}
      - {name: jump_off, data_type: varchar, description: "Whether projections start from that year's observed or fitted rates."}
      - {name: cell_count, data_type: integer, description: "Sex, year and age cells fitted."}
      - {name: parameter_count, data_type: integer, description: "Free parameters."}
      - {name: root_mean_squared_error, data_type: double, description: "Of the log rates."}
      - {name: adjusted_r_squared, data_type: double, description: "Share explained of the variance around each sex and age's mean, adjusted for parameters."}

  - name: lee_carter_terms
    description: >
      The age and period terms of each Lee-Carter specification: log rate = level + sensitivity x
      index + the cohort covariates' part. Sensitivities from start_age to end_age have squares that
      add up to 1.
    data_tests:
      - unique_key: {arguments: {columns: [population, outcome, health_measure, model, term, sex, age, year]}}
    columns:
      - {name: population, data_type: varchar, description: "{{ doc('population') }}"}
      - {name: outcome, data_type: varchar, description: "The rate that is modelled: death (all causes), healthy_death or onset."}
      - {name: health_measure, data_type: varchar, description: "The health measure, or null for death from all causes."}
      - {name: model, data_type: varchar, description: "The specification."}
      - {name: term, data_type: varchar, description: "level, sensitivity or index."}
      - {name: sex, data_type: varchar, description: "{{ doc('sex') }}"}
      - {name: age, data_type: integer, description: "Age at last birthday; null for the index."}
      - {name: year, data_type: integer, description: "Calendar year; null for level and sensitivity."}
      - {name: value, data_type: double, description: "The term's estimate."}
