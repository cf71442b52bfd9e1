models:
  - name: death_rates
    description: >
      All-cause death rates by single age. `exposure` is null where only rates were supplied.
    data_tests:
      - unique_key: {arguments: {columns: [population, sex, year, age]}}
      - every_row: {name: death_rates_are_usable, arguments: {holds: death_rate >= 0}}
