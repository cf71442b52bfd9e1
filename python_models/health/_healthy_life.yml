models:
  - name: project_healthy_life
    description: >
      Healthy life expectancy by Sullivan's method on the default forecast, with its coefficients,
      status and quality. One row per table.
  - name: backtest_healthy_life
    description: Forecasts of healthy life expectancy from past origins. One row, a bundle of tables.
