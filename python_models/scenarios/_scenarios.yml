models:
  - name: project_scenarios
    description: >
      The default forecasts under each scenario. One row per part of a bundle of the scenarios'
      life tables, healthy years, effects and status.
