models:
  - name: release_headlines
    description: >
      The headline figures of this release and of every earlier one, pruned or not, for charting
      how the forecast has been revised.
    data_tests:
      - unique_key: {arguments: {columns: [release, population, measure, health_measure, sex, year]}}
    columns:
      - {name: release, data_type: integer, description: The release that gave the figure.}
      - {name: built_at, data_type: timestamp, description: "When that release was built, in UTC."}
      - {name: population, data_type: varchar, description: "{{ doc('population') }}"}
      - {name: measure, data_type: varchar, description: "life_expectancy_at_birth, life_expectancy_at_65, healthy_life_expectancy_at_birth, healthy_life_expectancy_at_65, or the multistate table's healthy_years or unhealthy_years."}
      - {name: health_measure, data_type: varchar, description: That release's headline health measure; null for life expectancy.}
      - {name: sex, data_type: varchar, description: "{{ doc('sex') }}"}
      - {name: year, data_type: integer, description: "{{ doc('year') }}"}
      - {name: start_age, data_type: integer, description: The exact age from which years are counted.}
      - {name: end_age, data_type: integer, description: The exact age to which they are counted; null for the whole of life.}
      - {name: model, data_type: varchar, description: "{{ doc('model') }}"}
      - {name: is_projected, data_type: boolean, description: "{{ doc('is_projected') }}"}
      - {name: years, data_type: double, description: "The expectancy, in years."}
      - {name: years_lower, data_type: double, description: "{{ doc('lower') }}"}
      - {name: years_upper, data_type: double, description: "{{ doc('upper') }}"}

  - name: observed_death_rates
    description: >
      The death rates that the forecasts start from, from the newest vintage of each cell and before
      the oldest ages are smoothed.
    data_tests:
      - unique_key: {arguments: {columns: [population, sex, year, age]}}
    columns:
      - {name: population, data_type: varchar, description: "{{ doc('population') }}"}
      - {name: sex, data_type: varchar, description: "{{ doc('sex') }}"}
      - {name: year, data_type: integer, description: "{{ doc('year') }}"}
      - {name: age, data_type: integer, description: "{{ doc('completed_age') }}"}
      - {name: death_rate, data_type: double, description: Deaths per person-year.}
      - {name: exposure, data_type: double, description: "Person-years lived, where the source gives them."}
      - {name: input_origin, data_type: varchar, description: "{{ doc('input_origin') }}"}
      - {name: is_graduated, data_type: boolean, description: "Whether the rate is not the producer's own, but the starter's smoothing of it across ages."}
      - {name: is_open_group, data_type: boolean, description: "Whether the row holds all later ages too, as 85+ and 110+ do."}
