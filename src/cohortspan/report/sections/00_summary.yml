name: summary
title: Summary
needs: A forecast needs death rates by age, sex and year, such as HMD's Mx_1x1.txt.

# Sentences compare the last ordinary year with 2050, or the last projected year if that is earlier.
findings:
  - sql: |
      with at_birth as (
          from marts.life_expectancy
          where is_default and age = 0
              and (is_projected or year not in (
                  select unnest(cast(settings -> 'shock_years' as integer[])) from marts.release
              ))
      )
      select
          population,
          max(year) filter (not is_projected) as since,
          arg_min(year, abs(year - 2050)) filter (is_projected) as until,
          list({
              'sex': sex,
              'year': year,
              'years': [remaining_years, remaining_years_lower, remaining_years_upper]
          } order by sex) as figures
      from at_birth
      group by population
      having until is not null
    text: >-
      Life expectancy at birth in {{ "the United States" if population == "USA" else population }}
      is forecast to be
      {% for each in figures if each.year == until -%}
      {{ estimate(each.years, unit="years") }} for {{ each.sex | label("sex") | lower }}
      {{- " and " if not loop.last }}
      {%- endfor %} in {{ until }}, against
      {% for each in figures if each.year == since -%}
      {{ estimate(each.years) }}{{ " and " if not loop.last }}
      {%- endfor %} in {{ since }}. Ranges are 95% intervals.
  - sql: |
      with healthy as (
          from marts.health_expectancy
          where is_default and is_headline and healthy_years is not null
              and (is_projected or year not in (
                  select unnest(cast(settings -> 'shock_years' as integer[])) from marts.release
              ))
      )
      select
          population, health_measure, start_age, end_age,
          max(year) filter (not is_projected) as since,
          arg_min(year, abs(year - 2050)) filter (is_projected) as until,
          list({
              'sex': sex,
              'year': year,
              'years': [healthy_years, healthy_years_lower, healthy_years_upper]
          } order by sex) as figures,
          (population, health_measure) in (
              select (population, part) from marts.analysis_status
              where analysis = 'health_expectancy' and note ilike '%subsample%'
          ) as is_subsample
      from healthy
      group by population, health_measure, start_age, end_age
      having until is not null
    text: >-
      From age {{ start_age }} to {{ end_age }}, the forecast for {{ until }} gives
      {% for each in figures if each.year == until -%}
      {{ each.sex | label("sex") | lower }}
      {{ estimate(each.years, unit="healthy years" if loop.first else "") }}
      {{- " and " if not loop.last }}
      {%- endfor %}, against
      {% for each in figures if each.year == since -%}
      {{ estimate([each.years[0], none, none]) }}{{ " and " if not loop.last }}
      {%- endfor %} in {{ since }}. The measure is
      {{ health_measure | label("health_measure") | in_sentence }}
      {{- ", from a subsample of the survey" if is_subsample }}.
  - sql: |
      with latest as (
          from marts.life_expectancy_effects
          where scenario = 'baseline' and variant = 'main' and driver != 'combined'
          qualify base_year = max(base_year) over (partition by population, driver)
              and year = least(2050, max(year) over (partition by population, driver))
      )
      select
          population, base_year, year,
          list({'driver': driver, 'sex': sex, 'years': change_years} order by sex) as figures
      from latest
      group by all
      order by all
    text: >-
      From {{ base_year }} to {{ year }},
      {% for driver, changes in figures | groupby("driver") | reverse -%}
      the trend in {{ driver }}
      {{ "alone changes life expectancy at 40 by" if loop.first else "by" }}
      {% for each in changes -%}
      {{ estimate([each.years, none, none], "+.1f", "years" if loop.first else "") }}
      for {{ each.sex | label("sex") | lower }}{{ " and " if not loop.last }}
      {%- endfor %}{{ "." if loop.last else ", and " }}
      {%- endfor %}
  - sql: |
      select
          population, min(origin_year) as since, max(horizon) as horizon,
          avg(abs(forecast - observed)) as error,
          avg(cast(observed between forecast_lower and forecast_upper as integer)) as coverage
      from marts.forecast_backtests
      where is_default_model and measure = 'remaining_years' and age = 0
          and not is_design_origin and not is_shock_year and horizon <= 10
      group by population
    text: >-
      Run from each year since {{ since }} and up to {{ horizon }} years ahead, the default model
      missed life expectancy at birth by {{ "%.1f" % error }} years on average, and its intervals
      held {{ "%.0f" % (100 * coverage) }}% of outcomes, leaving out years of shock.

figures:
  - name: forecast
    title: The forecast
    caption: >-
      Solid lines are observed and dotted lines projected, with 95% intervals shaded, here and below.
      Each year's figure is for a life lived at that year's rates.
    controls: [measure, sex, model, scenario]
    along: {column: year, title: Year}
    value: {column: years, title: Years, format: .1f}
    series: sex
    rests_on: [death_rates, health_survey, cohort_smoking, cohort_obesity]
    sql: |
      with figures as (
          select
              population, 'life_expectancy_at_' || age as measure, null as health_measure,
              model, scenario, sex, year, remaining_years as years,
              remaining_years_lower as years_lower, remaining_years_upper as years_upper,
              is_projected, is_default, is_outside_fitted_range
          from marts.life_expectancy
          where age in (0, 40, 65) and year >= 1970
          union all
          select
              population, 'healthy_years', health_measure, model, scenario, sex, year,
              healthy_years, healthy_years_lower, healthy_years_upper, is_projected, is_default,
              is_outside_fitted_range
          from marts.health_expectancy
          where is_headline and healthy_years is not null
      )
      select
          * replace (
              if(is_projected, model, null) as model, if(is_projected, scenario, null) as scenario
          ),
          if(is_outside_fitted_range,
              'Some projected years rest on cohorts whose smoking or obesity lies beyond any fitted.',
              null) as note
      from figures
      qualify not is_projected
          or year > max(year) filter (not is_projected) over (partition by population, measure)
      order by all
