models:
  - name: death_rates
    description: >
      Death rates from all causes, closed by a curve at the oldest ages. One row per population,
      sex, year and age from 0 to 110. `exposure` is null where only rates were supplied.
    data_tests:
      - unique_key: {arguments: {columns: [population, sex, year, age]}}
      - every_row: {name: death_rates_are_usable, arguments: {holds: death_rate >= 0}}

  - name: project_life_tables
    description: >
      The default forecast's period life tables at baseline, and its cohort life tables in every
      scenario. One row per table.
