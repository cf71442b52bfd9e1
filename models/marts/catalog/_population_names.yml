models:
  - name: population_names
    description: >
      The name to print for each population's code. One row per population that has death rates.
    data_tests:
      - unique_key: {arguments: {columns: [population]}}
    columns:
      - {name: population, data_type: varchar, description: "{{ doc('population') }}"}
      - {name: name, data_type: varchar, description: "Its name, such as United States or California. A population that you named yourself keeps its code."}
      - {name: kind, data_type: varchar, description: "country for a population of the Human Mortality Database, state for a US state, the District of Columbia or Puerto Rico, and otherwise other."}
