models:
  - name: risk_people
    description: >
      Those to whom relative risks are fitted. One row per adult whom NHANES examined, with the
      highest BMI that they had or recall.
  - name: fitted_smoking_prevalence
    description: >
      The shares of current and former smokers in the NHIS and NHANES files that are loaded. One
      row per survey, sex and five-year age group. The oldest group is open.
  - name: surveyed_smoking
    description: >
      The shares of current and former smokers, from the best origin for each survey. One row per
      population, survey, sex and age group.
