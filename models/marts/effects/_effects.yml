models:
  - name: life_expectancy_effects
    description: >
      How much smoking, obesity and both together change period life expectancy at 40 after a base
      year, by the method of Preston et al. Every other cause of change is held still. Filter on
      variant = 'main' and on one base_year.
    data_tests:
      - unique_key: {arguments: {columns: [population, scenario, driver, variant, sex, base_year, year]}}
      - every_row:
          name: life_expectancy_effects_start_from_zero
          arguments:
            holds: >
              isfinite(change_years) and change_years_lower <= change_years_upper
              and (scenario != 'baseline' or scenario_change_years = 0)
              and (scenario != 'baseline' or year > base_year or abs(change_years) < 1e-9)
    columns:
      - {name: population, data_type: varchar, description: "{{ doc('population') }}"}
      - {name: scenario, data_type: varchar, description: "{{ doc('paper_scenario') }}"}
      - {name: driver, data_type: varchar, description: "smoking, obesity, or combined, which multiplies their effects on death rates."}
      - {name: variant, data_type: varchar, description: "main, or a sensitivity analysis of this driver."}
      - {name: sex, data_type: varchar, description: "{{ doc('sex') }}"}
      - {name: base_year, data_type: integer, description: "{{ doc('base_year') }}"}
      - {name: year, data_type: integer, description: "{{ doc('year') }}"}
      - {name: change_years, data_type: double, description: "Years of life expectancy at 40 gained since the base year; negative for a loss."}
      - {name: change_years_lower, data_type: double, description: "{{ doc('lower') }}"}
      - {name: change_years_upper, data_type: double, description: "{{ doc('upper') }}"}
      - {name: scenario_change_years, data_type: double, description: "change_years less the baseline scenario's, on the same random draws."}
      - {name: scenario_change_years_lower, data_type: double, description: "{{ doc('lower') }}"}
      - {name: scenario_change_years_upper, data_type: double, description: "{{ doc('upper') }}"}

  - name: death_rate_effects
    description: >
      Each year's death rate as a multiple of the base year's, as smoking and obesity change. These
      ratios lie behind the main variant of life_expectancy_effects.
    data_tests:
      - unique_key: {arguments: {columns: [population, scenario, driver, sex, base_year, year, age]}}
    columns:
      - {name: population, data_type: varchar, description: "{{ doc('population') }}"}
      - {name: scenario, data_type: varchar, description: "{{ doc('paper_scenario') }}"}
      - {name: driver, data_type: varchar, description: "smoking, obesity, or combined, which multiplies their effects on death rates."}
      - {name: sex, data_type: varchar, description: "{{ doc('sex') }}"}
      - {name: base_year, data_type: integer, description: "{{ doc('base_year') }}"}
      - {name: year, data_type: integer, description: "{{ doc('year') }}"}
      - {name: age, data_type: integer, description: "{{ doc('age_group_to_85') }}"}
      - {name: death_rate_ratio, data_type: double, description: "The all-cause death rate over the base year's."}
      - {name: death_rate_ratio_lower, data_type: double, description: "{{ doc('lower') }}"}
      - {name: death_rate_ratio_upper, data_type: double, description: "{{ doc('upper') }}"}
