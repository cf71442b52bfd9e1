name: models
title: The mortality models
part: appendix
introduction: >-
  Every model is fitted to the same death rates. Lee-Carter carries the past trend forward, and
  the models named for smoking and obesity add each birth cohort's history of them. The combination
  adds those histories to several age-period-cohort models.
needs: Add enough years of data to fit a model, and later years to test it on.

findings:
  - sql: select population, model, reason from marts.model_selection where is_default_model
    text: 'The default model is “{{ model | label("model") }}”. {{ reason }}'

figures:
  - name: life_expectancy_by_model
    title: Life expectancy under each model
    controls: [measure, sex, scenario]
    along: {column: year, title: Year}
    value: {column: years, title: Years, format: .2f}
    series: model
    rests_on: [death_rates, cohort_smoking, cohort_obesity]
    sql: |
      select
          population, 'life_expectancy_at_' || age as measure, model,
          if(is_projected, scenario, null) as scenario, sex, year, remaining_years as years,
          is_projected, is_default,
          if(is_outside_fitted_range,
              'Some projections rest on cohorts whose smoking or obesity lies beyond any fitted.',
              null) as note
      from marts.life_expectancy
      where age in (0, 40, 65) and year >= 1990
      order by all

  - name: errors_by_horizon
    title: Error by distance ahead
    caption: >-
      Earlier forecasts are those made up to 1999, or for US self-rated healthy life expectancy up to
      2017.
    controls: [measure, health_measure, origins]
    along: {column: horizon, title: Years ahead}
    value: {column: mean_absolute_error, title: Mean absolute error (years), format: .2f, reference: 0}
    series: model
    rests_on: &backtested [health_survey, death_rates, cohort_smoking, cohort_obesity]
    sql: |
      select
          population, measure, health_measure, origins, model, is_default_model as is_default, horizon,
          weighted_avg(mean_absolute_error, case_count) as mean_absolute_error
      from (
          select
              * replace (case measure
                  when 'remaining_years' then 'life_expectancy_at_' || age
                  when 'healthy_life_expectancy' then measure || '_at_' || age
                  when 'healthy_years' then 'multistate_healthy_years'
                  else measure
              end as measure),
              unnest([if(is_design_origin, 'design', 'later'), 'all']) as origins
          from marts.forecast_accuracy
      )
      group by all
      order by all

  - name: backtest_scores
    title: Every model's scores, 1 to 10 years ahead
    caption: >-
      Errors are in years, and bias is forecast less observed. The interval score rewards narrow
      intervals and punishes misses, so lower is better. Models can differ in their cases.
    kind: table
    formats:
      {mean_absolute_error: .3f, bias: .3f, coverage_80: .0%, coverage_95: .0%, interval_score_95: .2f}
    controls: [measure, health_measure, origins]
    rests_on: *backtested
    sql: |
      select
          population, measure, health_measure, origins, model, is_default_model as is_default,
          weighted_avg(mean_absolute_error, case_count) as mean_absolute_error,
          weighted_avg(bias, case_count) as bias,
          weighted_avg(coverage_80, case_count) as coverage_80,
          weighted_avg(coverage_95, case_count) as coverage_95,
          weighted_avg(interval_score_95, case_count) as interval_score_95,
          sum(case_count) as cases
      from (
          select
              * replace (case measure
                  when 'remaining_years' then 'life_expectancy_at_' || age
                  when 'healthy_life_expectancy' then measure || '_at_' || age
                  when 'healthy_years' then 'multistate_healthy_years'
                  else measure
              end as measure),
              unnest([if(is_design_origin, 'design', 'later'), 'all']) as origins
          from marts.forecast_accuracy
          where horizon <= 10
      )
      group by all
      order by population, measure, health_measure, origins, mean_absolute_error, model

  - name: forecast_by_age
    title: The forecast's change, by age and cause
    caption: The bars add up to the whole change.
    kind: bars
    controls: [measure, health_measure, sex, base_year, year]
    initial: {year: 2050}
    along: {column: ages, title: Ages whose rates changed}
    value: {column: change_years, title: Years gained or lost, format: .2f, reference: 0}
    series: driver
    panels: sex
    rests_on: [multistate_survey, death_rates, cohort_smoking, cohort_obesity]
    sql: |
      select
          population,
          if(measure = 'remaining_years', 'life_expectancy_at_' || age, 'multistate_' || measure) as measure,
          health_measure, base_year, year, sex, driver,
          age_start || case age_end when 110 then '+' when age_start then '' else '–' || age_end end
              as ages,
          change_years
      from marts.expectancy_changes
      where scenario = 'baseline' and year % 10 = 0
      order by age_start, population, measure, age, health_measure, base_year, year, sex, driver

  - name: cohort_obesity
    title: Obesity at age 40, by generation
    needs: ""
    controls: [sex]
    along: {column: birth_cohort, title: First birth year of the five-year cohort}
    value: {column: obesity_at_40, title: Share with a BMI of 30 or more, format: .1%, reference: 0}
    series: sex
    rests_on: [cohort_obesity]
    sql: |
      select
          population, sex, birth_cohort, obesity_at_40,
          is_obesity_extrapolated as is_projected
      from marts.cohort_histories
      where obesity_at_40 is not null and scenario = 'baseline'
      qualify bool_or(is_default) over (partition by population, source)
      order by all

  - name: improvement_surface
    title: Fall in death rates, in % a year
    caption: >-
      The average over the five years up to each year, as observed.
      Grey is improvement and red is worsening. A diagonal belongs to a generation.
      The scale stops short of the most extreme cells.
    kind: surface
    controls: [sex]
    along: {column: year, title: Year}
    up: {column: age, title: Age}
    value: {column: yearly_fall, title: Yearly fall, format: .1%}
    panels: sex
    rests_on: [death_rates]
    sql: |
      select
          population, sex, later.year, age,
          round(1 - (later.death_rate / earlier.death_rate) ** (1 / 5), 4) as yearly_fall
      from marts.period_death_rates as later
      join marts.period_death_rates as earlier using (population, model, sex, age)
      where model = 'observed' and earlier.year = later.year - 5 and earlier.death_rate > 0
          and age between 30 and 95 and later.year >= 1955
      order by all

  - name: death_rates_by_year
    title: Death rates by age and year
    controls: [sex, model, scenario]
    along: {column: year, title: Year}
    value: {column: deaths_per_1000, title: "Deaths per 1,000 a year (log scale)", log: true}
    series: age
    panels: sex
    rests_on: [death_rates, cohort_smoking, cohort_obesity]
    sql: |
      select
          population, if(is_projected, model, null) as model,
          if(is_projected, scenario, null) as scenario, sex, age, year,
          1000 * death_rate as deaths_per_1000, is_projected, is_default
      from marts.period_death_rates
      where age in (45, 55, 65, 75, 85) and year >= 1950
      qualify not is_projected
          or year > max(year) filter (not is_projected) over (partition by population)
      order by all

  - name: death_rates_by_cohort
    title: Death rates by age and birth cohort
    caption: Observed, and then the default forecast.
    controls: [sex]
    along: {column: age, title: Age}
    value: {column: deaths_per_1000, title: "Deaths per 1,000 a year (log scale)", log: true}
    series: birth_cohort
    panels: sex
    rests_on: [death_rates, cohort_smoking, cohort_obesity]
    sql: |
      select
          population, sex, year - age as birth_cohort, age, 1000 * death_rate as deaths_per_1000,
          is_projected
      from marts.period_death_rates
      where is_default and age between 40 and 95
          and birth_cohort in (1900, 1920, 1940, 1960, 1980)
      order by all

  - name: lee_carter_index
    title: Lee-Carter's period index, k(t)
    caption: The trend that is left once a model's cohort terms have taken their part.
    controls: [outcome, health_measure]
    along: {column: year, title: Year}
    value: {column: value, title: Index (log rate), format: .2f}
    series: model
    rests_on: [death_rates, multistate_survey, cohort_smoking, cohort_obesity]
    sql: |
      select population, outcome, health_measure, model, year, value
      from marts.lee_carter_terms
      where term = 'index'
      order by all

  - name: lee_carter_ages
    title: Lee-Carter's age terms, a(x) and b(x)
    caption: A log rate is a(x) + b(x) k(t), plus the cohort terms.
    controls: [outcome, health_measure, term, sex]
    initial: {term: sensitivity}
    along: {column: age, title: Age}
    value: {column: value, title: Term (log rate), format: .3f}
    series: model
    rests_on: [death_rates, multistate_survey, cohort_smoking, cohort_obesity]
    sql: |
      select population, outcome, health_measure, term, model, sex, age, value
      from marts.lee_carter_terms
      where term != 'index' and age between 40 and 95
      order by all
