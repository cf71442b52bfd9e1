models:
  - name: smoking_bmi_people
    description: Smoking, BMI and follow-up. One row per examined NHANES adult.
  - name: fitted_smoking_bmi_shares
    description: Shares of the 16 groups in the user's NHANES files. One row per survey, five-year age group from 20 to 80 and over, smoking status and BMI class.
  - name: smoking_bmi_shares
    description: The shares of the 16 groups that are used. One row per population, survey, age group, smoking status and BMI class.
  - name: fit_smoking_bmi_hazards
    description: Cox models of death in the 16 groups of smoking and BMI, on NHANES. One row, a bundle of tables.
  - name: fitted_smoking_bmi_hazard_ratios
    description: Hazard ratios from the user's extracts. One row per population, variant, age band, smoking status and BMI class.
  - name: smoking_bmi_hazard_ratios
    description: The hazard ratios that are used. One row per population, variant, age band, smoking status and BMI class.
  - name: fit_utilities
    description: Regressions of health-related quality of life, on MEPS. One row, a bundle of tables.
  - name: utilities
    description: "The quality weights that are used. One row per population and term: four decrements, and mean_utility at each of some ages."
  - name: project_quality_adjusted
    description: Life expectancy at 18, plain and quality-adjusted, by scenario, driver and variant. One row per table.
  - name: quality_adjusted_coefficients
    description: Rows for model_coefficients. One row per population, model and term.
  - name: quality_adjusted_figures
    description: Ours for Stewart, Cutler and Rosen's figures, from 2005. One row per measure and term.
