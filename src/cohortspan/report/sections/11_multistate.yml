name: multistate
title: Healthy years {span}
part: appendix
is_from_papers: true
introduction: >-
  This follows Cao (2016), “Future healthy life expectancy among older adults in the US”. A
  multistate life table follows people from good health to poor health and to death, at the ages
  {span}. The prevalence trend model takes the main forecast's shares in poor health, and the others
  forecast each of the three transitions.
needs: Add many years of a health survey of this population.

figures:
  - name: health_forecast
    title: Years in good and in poor health, {span}
    controls: [health_measure, sex, model, scenario]
    along: {column: year, title: Year}
    value: {column: years, title: Years, format: .2f}
    series: sex
    panels: measure
    shared_scale: false
    rests_on: [multistate_survey, death_rates, cohort_smoking, cohort_obesity]
    sql: |
      select
          population, health_measure, if(is_projected, model, null) as model,
          if(is_projected, scenario, null) as scenario, measure, sex, year,
          years, years_lower, years_upper, is_projected, is_default, is_headline,
          if(is_outside_fitted_range,
              'Some projected years rest on cohorts whose smoking or obesity lies beyond any fitted.',
              null) as note
      from marts.health_expectancy
      unpivot include nulls ((years, years_lower, years_upper) for measure in (
          (healthy_years, healthy_years_lower, healthy_years_upper) as multistate_healthy_years,
          (unhealthy_years, unhealthy_years_lower, unhealthy_years_upper) as multistate_unhealthy_years
      ))
      where years is not null
      qualify not is_projected
          or year > max(year) filter (not is_projected) over (partition by population, health_measure)
      order by all

  - name: health_by_model
    title: Years {span} under each model
    controls: [health_measure, measure, sex, scenario]
    along: {column: year, title: Year}
    value: {column: years, title: Years, format: .2f}
    series: model
    rests_on: [multistate_survey, death_rates, cohort_smoking, cohort_obesity]
    sql: |
      select
          population, health_measure, measure, model, if(is_projected, scenario, null) as scenario,
          sex, year, years, is_projected, is_default, is_headline
      from marts.health_expectancy
      unpivot (years for measure in (
          healthy_years as multistate_healthy_years, unhealthy_years as multistate_unhealthy_years,
          total_years as multistate_total_years
      ))
      order by all

  - name: poor_health_by_age
    title: Share in poor health, by age
    marks_survey_breaks: true
    caption: Smoothed over age and time, and put on the level of one questionnaire.
    controls: [health_measure, sex]
    along: {column: year, title: Year}
    value: {column: prevalence, title: In poor health, format: .1%}
    series: age
    panels: sex
    rests_on: [multistate_survey]
    sql: |
      select
          population, health_measure, sex, age, year, prevalence,
          (population, health_measure) in (
              select (population, health_measure) from marts.health_expectancy where is_headline
          ) as is_headline
      from marts.smoothed_health_prevalence
      where age % 10 = 5
          or age = (select max(age) from marts.smoothed_health_prevalence)
      order by all

  - name: transitions_by_year
    title: Transition rates over time
    caption: >-
      Averages over ten ages, relative to the first year observed. Onset is net of recovery, and is
      held at a floor where the surveys would make it negative.
    controls: [health_measure, transition, sex, model]
    along: {column: year, title: Year}
    value: {column: ratio, title: Rate ÷ first year's rate, format: .2f, reference: 1}
    series: age_group_start
    panels: sex
    rests_on: [multistate_survey, death_rates]
    sql: |
      with groups as (
          select
              population, health_measure, if(is_projected, model, null) as model, transition, sex,
              age - (age - 5) % 10 as age_group_start, year, avg(rate) as rate,
              is_projected, is_default
          from marts.transition_rates
          where scenario = 'baseline'
          group by all
      )
      select
          * exclude (rate),
          rate / arg_min(rate, year) over (
              partition by population, health_measure, transition, sex, age_group_start
          ) as ratio
      from groups
      qualify not is_projected
          or year > max(year) filter (not is_projected) over (partition by population, health_measure)
      order by all

  - name: transitions_by_age
    title: Projected transition rates, by age
    caption: Relative to the last year observed that was not a year of shock.
    controls: [health_measure, transition, sex, year]
    initial: {year: 2040}
    along: {column: age, title: Age}
    value: {column: ratio, title: Projected ÷ observed rate, format: .2f, reference: 1}
    series: model
    rests_on: [multistate_survey, death_rates, cohort_smoking, cohort_obesity]
    sql: |
      with observed as (
          from marts.transition_rates
          where not is_projected and year not in (
              select unnest(cast(settings -> 'shock_years' as integer[])) from marts.release
          )
          qualify year = max(year) over (partition by population, health_measure)
      )
      select
          population, health_measure, transition, sex, projected.year, projected.model,
          projected.is_default, age,
          projected.rate / observed.rate as ratio
      from marts.transition_rates as projected
      join observed using (population, health_measure, transition, sex, age)
      where projected.is_projected and projected.scenario = 'baseline' and projected.year % 10 = 0
      order by all

  - name: health_holdout
    title: "Cao's own test: years {span}, forecast from 2000"
    controls: [health_measure, measure, model, sex]
    along: {column: year, title: Year}
    value: {column: years, title: Years, format: .2f}
    series: figure
    panels: sex
    rests_on: [multistate_survey, death_rates, cohort_smoking, cohort_obesity]
    sql: |
      select
          population, health_measure, 'multistate_' || measure as measure, model, sex, year,
          'forecast' as figure,
          forecast as years, forecast_lower as years_lower, forecast_upper as years_upper,
          true as is_projected
      from marts.health_holdout
      union all
      select
          population, health_measure, 'multistate_' || measure as measure, model, sex, year,
          'observed',
          observed, null, null, false
      from marts.health_holdout
      order by all
