models:
  - name: cohort_respondents
    description: One row per adult in NHANES or NHIS, with what cohort histories need.
  - name: recalled_smoking
    description: Smoking as respondents recall it. One row per survey year, sex, birth year and smoking history.
  - name: smoking_observations
    description: "One row per series, source, survey year, sex, five-year cohort and age: years smoked before it."
  - name: obesity_observations
    description: "One row per source, survey year, sex, five-year cohort and age: the share obese within three years of that exact age."
  - name: fitted_cohort_observations
    description: Smoking and obesity in the user's extracts. One row per population, series, source, survey year, sex, five-year cohort and age.
  - name: cohort_observations
    description: The observations that are used. One row per population, series, source, survey year, sex, five-year cohort and age.
  - name: fitted_smoking_rates
    description: "One row per sex, five-year cohort and age below 40: the yearly chances of starting and of quitting, from survey recall."
  - name: smoking_rates
    description: The chances of starting and quitting that are used. One row per population, source, sex, five-year cohort and age below 40.
  - name: fit_cohort_histories
    description: Each cohort's years smoked before 40 and obesity at 40. One row, a bundle of tables.
  - name: baseline_cohort_histories
    description: The fitted histories. One row per population, source of the smoking series, sex and five-year cohort.
  - name: apply_scenarios
    description: Each scenario's cohort smoking and obesity for the papers' methods, or why it cannot be run. One row, a bundle of tables.
  - name: forecast_cohorts
    description: "One row per population, scenario, sex and five-year cohort: the series that forecasts use."
  - name: cohort_status
    description: Rows for analysis_status. One row per population and cohort covariate.
  - name: scenario_quality
    description: Rows for data_quality. One row per population and scenario that raises neither smoking nor obesity.
