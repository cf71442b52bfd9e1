models:
  - name: input_origins
    description: >
      One row per population, table of estimates, series and origin: how much of each input comes
      from your own tables, from your extracts and from the starter.
    data_tests:
      - unique_key: {arguments: {columns: [population, estimate, series, input_origin]}}
    columns:
      - {name: population, data_type: varchar, description: "{{ doc('population') }}"}
      - {name: estimate, data_type: varchar, description: "The table of estimates, such as death_rates or health_prevalence."}
      - {name: series, data_type: varchar, description: "The series within it, such as a health measure, where it has several."}
      - {name: input_origin, data_type: varchar, description: "{{ doc('input_origin') }}"}
      - {name: part_count, data_type: bigint, description: "How many years, surveys, cohorts or fitted models come from this origin."}
      - {name: set_aside_count, data_type: bigint, description: "In the starter's rows, how many of those your extracts also gave, but from a smaller sample."}
