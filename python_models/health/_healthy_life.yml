models:
  - name: project_healthy_life
    description: >
      Healthy life expectancy by Sullivan's method on the default forecast, and its backtests.
      One row per build, which bundles those tables with their coefficients, status and quality.
