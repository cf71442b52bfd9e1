exposures:
  - name: superset_dashboard
    label: Life expectancy and healthy years
    type: dashboard
    description: The dashboard that `cohortspan export --superset` writes.
    owner: {name: cohortspan maintainers}
    depends_on:
      - ref('analysis_status')
      - ref('health_expectancy')
      - ref('healthy_life_expectancy')
      - ref('life_expectancy')
      - ref('release')
      - ref('release_headlines')
      - ref('sources')

  - name: release_commands
    label: Build summary and release comparison
    type: application
    description: What `cohortspan build` and `cohortspan compare` print.
    owner: {name: cohortspan maintainers}
    depends_on:
      - ref('analysis_status')
      - ref('cohort_histories')
      - ref('health_prevalence')
      - ref('input_origins')
      - ref('observed_death_rates')
      - ref('release')
      - ref('release_headlines')
      - ref('sources')
