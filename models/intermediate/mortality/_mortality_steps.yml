models:
  - name: hmd_identities
    description: One row per HMD file that has lost its title and that its titled siblings identify.
  - name: hmd_vintages
    description: Every loaded version of HMD's figures. One row per file, sex, year and age, with the newest vintage of each cell marked.
  - name: hmd_death_rates
    description: HMD's death rates and exposures. One row per population, sex, year and age.
  - name: supplied_death_rates
    description: Death rates as they were given. One row per population, sex, year and age, from the best place that has the population.
  - name: populations
    description: One row per population that has death rates, and so is forecast.
  - name: backtest_mortality
    description: Every model's forecasts from past origins. One row, a bundle of tables.
  - name: project_mortality
    description: Death rates and life expectancy by model and scenario, and the choice of the default. One row per table.
  - name: default_models
    description: "One row per population that is projected: the models whose baselines are its defaults."
