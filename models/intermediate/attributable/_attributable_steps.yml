models:
  - name: attributable_people
    description: The adults of NHIS and NHANES, with their follow-up. One row per participant of a survey with linked deaths.
  - name: bmi_report_pairs
    description: Reported beside measured BMI. One row per NHANES participant aged 25 to 84 whose BMI was both reported and measured.
  - name: fitted_bmi_correction
    description: The line that corrects a reported BMI, fitted on NHANES. One row per sex, race and 15-year age group with at least 100 people.
  - name: bmi_correction
    description: The correction of reported BMI that is used. One row per sex, race and 15-year age group.
  - name: proxy_corrections
    description: "One row per sex: what is added to the log of a BMI that a proxy reported in NHIS."
  - name: fit_attributable
    description: Hazard ratios and obesity prevalence, fitted on each survey with linked deaths. One row, a bundle of tables.
  - name: fitted_attributable_hazards
    description: The main hazard ratios from the user's extracts. One row per survey, sex, race, hazard model, obesity class and five-year age group.
  - name: fitted_attributable_prevalence
    description: Obesity prevalence from the user's extracts. One row per survey, sex, race, prevalence model, birth cohort and five-year age group.
  - name: fitted_death_distribution
    description: "One row per survey, sex, race, birth cohort and five-year age group from 35 to 84 with a death: its share of the group's weighted deaths, and the shares of its own deaths in each obesity class."
  - name: attributable_hazards
    description: The hazard ratios that are used. One row per population, survey, variant, sex, race, hazard model, obesity class and age group.
  - name: attributable_prevalence
    description: The prevalence that is used. One row per population, survey, sex, race, prevalence model, birth cohort and age group.
  - name: death_distribution
    description: The shares of deaths that are used. One row per population, survey, sex, race, birth cohort and age group.
  - name: project_attributable
    description: Attributable shares, the only step of the analysis that reads death rates. One row per table.
  - name: attributable_coefficients
    description: Rows for model_coefficients. One row per survey, group, model and term.
  - name: attributable_status
    description: "Rows for analysis_status. One row per population and part: each survey's shares, their projection, and its checks."
