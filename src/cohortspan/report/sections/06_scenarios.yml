name: scenarios
title: Scenarios
introduction: >-
  A scenario changes future smoking or weight, and is shown as its difference from the baseline.
  It is an assumption followed through, not an estimate of what a policy would do.
needs_inputs: [scenario]
needs: >-
  Define scenarios in cohortspan.toml under [scenarios.NAME], and build again. docs/scenarios.md
  lists the keys, and examples/scenarios.toml has three to start from.

findings:
  - sql: |
      select population, part, note
      from marts.analysis_status
      where analysis = 'scenarios' and status != 'not_run'
      order by all
    text: "{{ part }}: {{ note }}"

figures:
  - name: scenario_effects
    title: Life expectancy at 40, against the baseline
    controls: [scenario, driver, sex]
    initial: {driver: combined}
    along: {column: year, title: Year}
    value: {column: scenario_change_years, title: Years more than the baseline, format: .2f, reference: 0}
    series: scenario
    panels: sex
    rests_on: [lung_cancer, other_causes, cohort_smoking, bmi_projection, bmi_hazard, death_rates]
    sql: |
      select
          population, scenario, driver, sex, year,
          scenario_change_years, scenario_change_years_lower, scenario_change_years_upper
      from marts.life_expectancy_effects
      where variant = 'main' and scenario != 'baseline'
      qualify base_year = max(base_year) over (partition by population)
      order by all

  - name: scenario_health
    title: Healthy years, against the baseline
    caption: >-
      These models know only a cohort's smoking before 40 and obesity at 40, so a scenario acts
      once the cohorts that it reaches have grown old. Their coefficients are associations, and
      one of the wrong sign makes a healthier scenario look worse.
    controls: [health_measure, measure, model, sex]
    along: {column: year, title: Year}
    value: {column: change_years, title: Years more than the baseline, format: .2f, reference: 0}
    series: scenario
    panels: sex
    rests_on: [health_survey, death_rates, cohort_smoking, cohort_obesity]
    sql: |
      select
          population, health_measure, measure, model, scenario, sex, year,
          years - max(years) filter (scenario = 'baseline') over (
              partition by population, health_measure, measure, model, sex, year
          ) as change_years,
          bool_or(is_default) over (partition by population, health_measure, model) as is_default,
          is_headline
      from marts.health_expectancy
      unpivot (years for measure in (healthy_years, unhealthy_years, total_years))
      where is_projected
      qualify scenario != 'baseline'
      order by all
