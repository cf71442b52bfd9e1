models:
  - name: bmi_people
    description: One row per examined adult of NHANES III or a later cycle, with BMI now and as recalled.
  - name: bmi_person_ages
    description: Time at risk of death. One row per person and attained age from 40 to 84, from two years after the examination.
  - name: fitted_bmi_distributions
    description: Shares of the BMI classes in the user's extracts. One row per measure, survey, sex and five-year age group.
  - name: measured_young_adults
    description: "One row per population, survey and sex: measured BMI at ages 20-29."
  - name: surveyed_bmi
    description: The shares of the BMI classes that are used. One row per population, measure, survey, sex and age group.
  - name: fit_bmi_models
    description: The regressions of BMI transitions, of death on BMI and of BMI at 25 on time. One row, a bundle of tables.
  - name: fitted_bmi_coefficients
    description: Coefficients and their covariances from the user's extracts. One row per model and pair of terms.
  - name: bmi_coefficients
    description: The coefficients and covariances that are used. One row per population, model and pair of terms.
  - name: check_bmi_transitions
    description: The chances of moving between BMI classes, and how well they predict later surveys. One row, a bundle of tables.
  - name: project_obesity
    description: BMI, death rates and life expectancy under each scenario, alone and with smoking. One row per table.
  - name: obesity_coefficients
    description: Rows for model_coefficients. One row per population, model and term.
  - name: bmi_model_status
    description: Rows for analysis_status. One row per population and regression.
  - name: obesity_figures
    description: Ours for Preston et al.'s obesity figures, from 2010. One row per quantity, sex and year.
