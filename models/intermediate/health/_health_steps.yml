models:
  - name: acs_prevalence
    description: "One row per population, year, sex and age group: the share with any of the ACS's six disabilities."
  - name: health_episodes
    description: Follow-up for the hazard ratios. One row per person interviewed at 55 to 84, health measure and decade of age lived through.
  - name: fit_health_hazard_ratios
    description: The death rate of the unhealthy over that of the healthy, from linked deaths. One row per population, health measure and sex.
  - name: project_health
    description: Healthy years as the five models of Cao (2016) project them. One row per table.
  - name: project_default_health
    description: The multistate table, observed and on the default forecast, and its backtests. One row per table.
  - name: death_rates_to_2010
    description: US death rates for the replication. One row per population, sex, year and age.
  - name: replicate_cao
    description: The tables of Cao (2016), computed again on its own years and ages. One row per table, quantity, sex and year.
  - name: health_status
    description: Rows for analysis_status. One row per population and health measure, and one for each part of it that did not run.
