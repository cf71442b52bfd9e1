models:
  - name: analysis_status
    data_tests: [{unique_key: {arguments: {columns: [input_origin]}}}]
  - name: data_quality
    data_tests: [{unique_key: {arguments: {columns: [stage, subject, check_name]}}}]
  - name: observed_death_rates
    data_tests:
      - unique_key: {arguments: {columns: [population, sex, year, age]}}
      - every_row: {name: rates_are_possible, arguments: {holds: death_rate < 4}}
  - name: release
    data_tests: [{unique_key: {arguments: {columns: [release]}}}]
  - name: release_headlines
    data_tests: [{unique_key: {arguments: {columns: [release, population, sex, year]}}}]
  - name: sources
    data_tests: [{unique_key: {arguments: {columns: [file]}}}]
