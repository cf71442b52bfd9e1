name: cohortspan
config-version: 2
profile: cohortspan

model-paths: [models, python_models]
test-paths: [tests/dbt]

flags:
  send_anonymous_usage_stats: false

query-comment: null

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
      +group: core
      # A mart in a folder of your own needs no contract.
      catalog: &core {+contract: {enforced: true}}
      cohorts: *core
      core: *core
      forecasts: *core
      health: *core
      mortality: *core
      releases: *core
      attributable: &papers {+contract: {enforced: true}, +group: papers}
      effects: *papers
      multistate: *papers
      obesity: *papers
      quality_adjusted: *papers
      smoking: *papers
      weight_change: *papers

seeds:
  +schema: seeds
