models:
  - name: health_answers
    description: >
      Who is in poor health, in NHIS and NHANES. One row per person and health measure that their
      survey round asked about.
  - name: fitted_health_prevalence
    description: >
      The share in poor health that the extracts give, with its design-based error. One row per
      population, health measure, sex, survey round and age or age group.
  - name: institutional_population
    description: >
      People in institutions, from the user's table or else the starter. One row per population,
      sex, year and age group.
