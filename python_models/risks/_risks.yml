models:
  - name: fitted_relative_risks
    description: >
      Relative risks fitted to the NHANES files that are loaded. One row per risk, outcome, sex and
      age, for each fit that has at least 500 events.
  - name: project_risks
    description: >
      The projection of smoking and BMI: its terms, its shares under each scenario, its backtests
      and its status. One row per table.
