models:
  - name: project_scenarios
    description: >
      The default forecasts under each scenario: period life tables, healthy years, effects and
      status. One row per table.
