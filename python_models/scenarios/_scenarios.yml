models:
  - name: project_scenarios
    description: >
      The default forecasts under each scenario. One row per build, which bundles the scenarios'
      life tables, healthy years, effects and status.
