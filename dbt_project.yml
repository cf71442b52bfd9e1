name: cohortspan
config-version: 2
profile: cohortspan

model-paths: [models, python_models]
test-paths: [tests/dbt]

flags:
  send_anonymous_usage_stats: false

on-run-start:
  - "{{ create_raw_tables() }}"

models:
  cohortspan:
    # Python models fall outside the three folders below.
    +materialized: table
    +schema: estimates
    staging:
      +materialized: view
      +schema: staging
    intermediate:
      +schema: intermediate
    marts:
      +schema: marts
      +contract: {enforced: true}

seeds:
  +schema: seeds
