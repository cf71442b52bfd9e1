models:
  - name: forecast_backtests
    description: >
      What each model forecast from the data up to a past origin, beside what happened.
    data_tests:
      - unique_key: {arguments: {columns: [population, measure, health_measure, age, model, sex, origin_year, year]}}
    columns:
      - {name: population, data_type: varchar, description: "{{ doc('population') }}"}
      - {name: measure, data_type: varchar, description: "{{ doc('forecast_measure') }}"}
      - {name: health_measure, data_type: varchar, description: "{{ doc('measure_of_health') }}"}
      - {name: age, data_type: integer, description: "{{ doc('measure_age') }}"}
      - {name: model, data_type: varchar, description: "The model, no_change for the origin's own figure, or last_prevalence for the origin's survey with forecast deaths."}
      - {name: sex, data_type: varchar, description: "{{ doc('sex') }}"}
      - {name: origin_year, data_type: integer, description: "The last year that the forecast saw."}
      - {name: year, data_type: integer, description: "The year forecast."}
      - {name: horizon, data_type: integer, description: "Years after the origin."}
      - {name: forecast, data_type: double, description: "The point forecast, in years."}
      - {name: forecast_lower, data_type: double, description: "{{ doc('lower') }}"}
      - {name: forecast_upper, data_type: double, description: "{{ doc('upper') }}"}
      - {name: forecast_lower_80, data_type: double, description: "Lower end of the 80% interval."}
      - {name: forecast_upper_80, data_type: double, description: "Upper end of the 80% interval."}
      - {name: observed, data_type: double, description: "The observed figure. For healthy_life_expectancy it is the survey's direct figure, whose own error the bounds allow for. For healthy_years it is a smoothed estimate."}
      - {name: is_design_origin, data_type: boolean, description: "{{ doc('is_design_origin') }}"}
      - {name: is_shock_year, data_type: boolean, description: "Whether the year forecast is among shock_years."}
      - {name: is_default_model, data_type: boolean, description: "{{ doc('is_default_model') }}"}

  - name: forecast_accuracy
    description: >
      How each model fared in forecast_backtests, for both sexes and without shock years. Weight by
      case_count to pool rows. Models can differ in their origins, so compare case_count too.
    data_tests:
      - unique_key: {arguments: {columns: [population, measure, health_measure, age, model, is_design_origin, horizon]}}
    columns:
      - {name: population, data_type: varchar, description: "{{ doc('population') }}"}
      - {name: measure, data_type: varchar, description: "{{ doc('forecast_measure') }}"}
      - {name: health_measure, data_type: varchar, description: "{{ doc('measure_of_health') }}"}
      - {name: age, data_type: integer, description: "{{ doc('measure_age') }}"}
      - {name: model, data_type: varchar, description: "The model, or no_change for the origin's own figure."}
      - {name: is_design_origin, data_type: boolean, description: "{{ doc('is_design_origin') }}"}
      - {name: horizon, data_type: integer, description: "Years after the origin."}
      - {name: case_count, data_type: integer, description: "Forecasts scored: origins times sexes."}
      - {name: bias, data_type: double, description: "Mean of forecast less observed, in years."}
      - {name: mean_absolute_error, data_type: double, description: "In years."}
      - {name: coverage_80, data_type: double, description: "Share of 80% intervals that held the observed figure; null for no_change."}
      - {name: interval_score_80, data_type: double, description: "Mean width of the 80% interval plus 10 times any miss, in years. Lower is better."}
      - {name: coverage_95, data_type: double, description: "Share of 95% intervals that held the observed figure; null for no_change."}
      - {name: interval_score_95, data_type: double, description: "Mean width of the 95% interval plus 40 times any miss, in years. Lower is better."}
      - {name: is_default_model, data_type: boolean, description: "{{ doc('is_default_model') }}"}

  - name: model_selection
    description: >
      Each model's early backtests and checks of its projection, and which model is the default.
    data_tests:
      - unique_key: {arguments: {columns: [population, model]}}
    columns:
      - {name: population, data_type: varchar, description: "{{ doc('population') }}"}
      - {name: model, data_type: varchar, description: "A model that was projected."}
      - {name: design_case_count, data_type: integer, description: "Its backtests of partial_years from origins up to 1999, at horizons 1 to 10."}
      - {name: design_mean_absolute_error, data_type: double, description: "Over those cases, in years."}
      - {name: rates_rise_with_age, data_type: boolean, description: "In every projected year, by five-year group from 40 to 99."}
      - {name: sexes_do_not_cross, data_type: boolean, description: "In no such group does men's rate start above women's and fall below it."}
      - {name: is_smooth, data_type: boolean, description: "The yearly gain in life expectancy at birth never differs from the last by 0.1 years."}
      - {name: is_default_model, data_type: boolean, description: "{{ doc('is_default_model') }}"}
      - {name: reason, data_type: varchar, description: "Why it is the default; null for the others."}

  - name: expectancy_changes
    description: >
      Changes in life expectancy and healthy years since a base year, by age group and driver.
      Summed over both, they equal the later figure less the earlier: observed where there is one,
      else projected by this model and scenario.
    data_tests:
      - unique_key: {arguments: {columns: [population, measure, health_measure, age, scenario, sex, base_year, year, age_start, driver]}}
    columns:
      - {name: population, data_type: varchar, description: "{{ doc('population') }}"}
      - {name: measure, data_type: varchar, description: "{{ doc('forecast_measure') }}"}
      - {name: health_measure, data_type: varchar, description: "{{ doc('measure_of_health') }}"}
      - {name: age, data_type: integer, description: "{{ doc('measure_age') }}"}
      - {name: model, data_type: varchar, description: "The model that gives the projection and the effects of smoking and obesity."}
      - {name: scenario, data_type: varchar, description: "{{ doc('scenario') }}"}
      - {name: sex, data_type: varchar, description: "{{ doc('sex') }}"}
      - {name: base_year, data_type: integer, description: "{{ doc('base_year') }}"}
      - {name: year, data_type: integer, description: "The year that it is measured to."}
      - {name: age_start, data_type: integer, description: "First age of the group whose rates changed."}
      - {name: age_end, data_type: integer, description: "Its last age, inclusive; 110 is open."}
      - {name: driver, data_type: varchar, description: "smoking, obesity, or trend for all else, shocks included."}
      - {name: change_years, data_type: double, description: "Years gained; negative for a loss."}

  - name: cohort_life_expectancy
    description: >
      Life expectancy of those who reach an age in a year, at the death rates that they go on to
      meet: observed ones, then the default model's.
    data_tests:
      - unique_key: {arguments: {columns: [population, scenario, sex, year, age]}}
    columns:
      - {name: population, data_type: varchar, description: "{{ doc('population') }}"}
      - {name: model, data_type: varchar, description: "The default model."}
      - {name: scenario, data_type: varchar, description: "{{ doc('scenario') }}"}
      - {name: sex, data_type: varchar, description: "{{ doc('sex') }}"}
      - {name: year, data_type: integer, description: "{{ doc('year') }}"}
      - {name: age, data_type: integer, description: "{{ doc('age') }}"}
      - {name: birth_year, data_type: integer, description: "year less age."}
      - {name: remaining_years, data_type: double, description: "Years of life that the cohort can expect from this age."}
      - {name: remaining_years_lower, data_type: double, description: "{{ doc('lower') }}"}
      - {name: remaining_years_upper, data_type: double, description: "{{ doc('upper') }}"}
      - {name: period_remaining_years, data_type: double, description: "The same at that one year's death rates, from life_expectancy."}
      - {name: is_default, data_type: boolean, description: "True for the baseline scenario."}

  - name: trustees_comparison
    description: >
      One row per Trustees Report, alternative, sex, year and age: the Social Security Trustees'
      period life expectancy beside the default series. It has the reports that you load, or else
      the starter's. Their population and data differ from HMD's, so past years differ too.
    data_tests:
      - unique_key: {arguments: {columns: [report_year, alternative, sex, year, age]}}
    columns:
      - {name: population, data_type: varchar, description: "{{ doc('population') }}"}
      - {name: report_year, data_type: integer, description: "The year of the Trustees Report."}
      - {name: alternative, data_type: varchar, description: "historical, low_cost, intermediate or high_cost."}
      - {name: sex, data_type: varchar, description: "{{ doc('sex') }}"}
      - {name: year, data_type: integer, description: "{{ doc('year') }}"}
      - {name: age, data_type: integer, description: "{{ doc('age') }}"}
      - {name: trustees_remaining_years, data_type: double, description: "The Trustees' figure."}
      - {name: model, data_type: varchar, description: "{{ doc('model') }}"}
      - {name: remaining_years, data_type: double, description: "The default figure of life_expectancy."}
      - {name: remaining_years_lower, data_type: double, description: "{{ doc('lower') }}"}
      - {name: remaining_years_upper, data_type: double, description: "{{ doc('upper') }}"}
      - {name: difference_years, data_type: double, description: "Ours less the Trustees'."}
