models:
  - name: scenario_effects
    description: >
      What each scenario changes against the baseline, with the interval taken path by path. One
      row per population, scenario, measure, sex, projected year and age.
    data_tests:
      - unique_key: {arguments: {columns: [population, scenario, measure, sex, year, age]}}
    columns:
      - {name: population, data_type: varchar, description: "{{ doc('population') }}"}
      - {name: scenario, data_type: varchar, description: A scenario named in the settings.}
      - {name: measure, data_type: varchar, description: "remaining_years (period life expectancy), healthy_years (on the headline measure of health) or death_rate."}
      - {name: sex, data_type: varchar, description: "female, male or both."}
      - {name: year, data_type: integer, description: "{{ doc('year') }}"}
      - {name: age, data_type: integer, description: "{{ doc('age') }}"}
      - {name: change, data_type: double, description: "In years, or for death_rate as a share of the baseline's: -0.05 is 5% fewer deaths."}
      - {name: change_lower, data_type: double, description: "{{ doc('lower') }}"}
      - {name: change_upper, data_type: double, description: "{{ doc('upper') }}"}
