name: life_expectancy
title: Life expectancy
introduction: >-
  Every model is fitted to the same death rates. Lee-Carter carries the past trend forward, and
  the models named for smoking and obesity add each birth cohort's history of them. The combination
  adds those histories to several age-period-cohort models, weighted by their record. A fixed rule
  picks the default from past forecasts.
needs: A forecast needs death rates by age, sex and year, such as HMD's Mx_1x1.txt.

findings:
  - sql: select population, model, reason from marts.model_selection where is_default_model
    text: 'The default model is “{{ model | label("model") }}”. {{ reason }}'
  - sql: |
      select population, list(distinct year order by year) as years
      from marts.life_expectancy
      where not is_projected and year in (
          select unnest(cast(settings -> 'shock_years' as integer[])) from marts.release
      )
      group by population
      having not list_has_any(years, (select list(last_year) from marts.model_fit_statistics))
    text: >-
      Years of shock ({{ years | join(", ") }}) are shown as observed, but set neither the trend
      nor the level that a forecast starts from.

figures:
  - name: figures_to_quote
    title: The default forecast in figures
    caption: In years, with 95% intervals.
    kind: table
    formats: {at_birth: .1f, at_65: .1f}
    rests_on: [death_rates, cohort_smoking, cohort_obesity]
    sql: |
      select
          population, sex, year, is_projected,
          max(remaining_years) filter (age = 0) as at_birth,
          max(remaining_years_lower) filter (age = 0) as at_birth_lower,
          max(remaining_years_upper) filter (age = 0) as at_birth_upper,
          max(remaining_years) filter (age = 65) as at_65,
          max(remaining_years_lower) filter (age = 65) as at_65_lower,
          max(remaining_years_upper) filter (age = 65) as at_65_upper
      from marts.life_expectancy
      where is_default
      group by population, sex, year, is_projected
      qualify (year % 10 = 0 and is_projected)
          or year = max(year) filter (not is_projected) over (partition by population)
      order by sex, year

  - name: life_expectancy_by_model
    title: Life expectancy under each model
    controls: [measure, sex, scenario]
    along: {column: year, title: Year}
    value: {column: years, title: Years, format: .2f}
    series: model
    panels: sex
    rests_on: [death_rates, cohort_smoking, cohort_obesity, mortality_model]
    sql: |
      select
          population, 'life_expectancy_at_' || age as measure, model,
          if(is_projected, scenario, null) as scenario, sex, year, remaining_years as years,
          is_projected,
          if(is_outside_fitted_range,
              'Some projections rest on cohorts whose smoking or obesity lies beyond any fitted.',
              null) as note
      from marts.life_expectancy
      where age in (0, 40, 65) and year >= 1990
      order by all

  - name: cohort_life_expectancy
    title: Cohort life expectancy beside period
    caption: >-
      A period figure holds one year's death rates for life. A cohort figure follows people through
      the rates that they go on to meet, so it leans on the default forecast, far into the future.
    controls: [measure, sex, scenario]
    initial: {measure: life_expectancy_at_65}
    along: {column: year, title: Year in which the age is reached}
    value: {column: years, title: Years, format: .1f}
    series: figure
    panels: sex
    rests_on: [death_rates, cohort_smoking, cohort_obesity]
    sql: |
      select
          population, 'life_expectancy_at_' || age as measure, scenario, sex, year,
          'cohort' as figure, remaining_years as years,
          remaining_years_lower as years_lower, remaining_years_upper as years_upper,
          true as is_projected
      from marts.cohort_life_expectancy
      where age in (0, 40, 65)
      union all
      select
          population, 'life_expectancy_at_' || age, cohorts.scenario, sex, year,
          'period', period_remaining_years, null, null, is_projected
      from marts.cohort_life_expectancy as cohorts
      join marts.life_expectancy as periods using (population, sex, year, age)
      where age in (0, 40, 65) and periods.is_default
      order by all
