name: summary
title: In brief
needs: ""

# Sentences compare the last ordinary year with 2050, or the last projected year if that is earlier.
findings:
  - of_figure: forecast
    sql: |
      select
          population, measure, max(health_measure) as health_measure,
          arg_max(year, (year not in (from shock_years), year)) filter (not is_projected) as since,
          arg_min(year, abs(year - 2050)) filter (is_projected) as until,
          list({'sex': sex, 'year': year, 'years': [years, years_lower, years_upper]} order by sex)
              as figures
      from figure
      where age = 65 and sex != 'both'
      group by population, measure
      qualify measure = min(measure) over (partition by population)
    text: >-
      {% set unit = "more years in good health" if health_measure else "more years of life" -%}
      In {{ until or since }}, at 65,
      {% for each in figures if each.year == (until or since) -%}
      {{ each.sex | label("sex") | lower }}
      {% if loop.first %}in {{ population | place }} {{ "can" if until else "could" }} expect {% endif -%}
      {{ estimate(each.years, unit=unit if loop.first else "") }}{{ ", and " if not loop.last }}
      {%- endfor %}.
      {% if until -%}
      In {{ since }} the figures were
      {% for each in figures if each.year == since -%}
      {{ each.years[0] | number }}{{ " and " if not loop.last }}
      {%- endfor %}.
      {%- else %}This release has no forecast of that.{% endif %}
  - of_figure: forecast
    sql: |
      select
          population, max(health_measure) as health_measure,
          bool_or(years_lower is not null) as has_ranges
      from figure
      group by population
    text: >-
      {% if health_measure %}{{ health_measure | label("good_health") }} {% endif -%}
      Each figure is for a life lived at that year's rates.
      {{ "Ranges are 95% intervals." if has_ranges }}
  - is_warning: true
    sql: |
      select distinct population
      from marts.analysis_status
      where analysis in ('healthy_life_expectancy', 'health_expectancy') and note ilike '%subsample%'
          and (population, part) in (
              select (population, health_measure) from marts.release_headlines
              where measure like 'healthy%' and release = (select release from marts.release)
          )
    text: >-
      Some years of the health survey are from a small subsample of it, so healthy years are less
      certain than the full survey would make them.
  - is_warning: true
    sql: |
      select population, max(year) as last_year
      from marts.life_expectancy
      where not is_projected
      group by population
      having last_year < (select max(year) from shock_years)
          and last_year not in (from shock_years)
          and population in (select population from marts.life_expectancy where is_projected)
    text: >-
      The death rates end in {{ last_year }}, so the forecast knows nothing of the pandemic or of any
      other shock since.
  - is_warning: true
    sql: |
      select subject as population
      from marts.data_quality
      where check_name = 'forecast_starts_in_a_shock' and affected_count > 0
      order by all
    text: >-
      The forecast starts in a year of shock and expects a recovery. Such forecasts have been too
      hopeful where the shock went on.
  - is_warning: true
    of_figure: forecast
    sql: |
      select distinct population, detail
      from figure
      join marts.data_quality on subject = population || ' ' || health_measure
      where check_name = 'undeclared_survey_breaks' and affected_count > 0
      order by all
    text: "The health survey may have changed. {{ detail }}"
  - is_warning: true
    sql: select null as population where not exists (from marts.life_expectancy)
    text: This release has no death rates, and so no forecast.

figures:
  - name: forecast
    title: Life expectancy
    controls: [age, sex]
    along: {column: year, title: Year}
    value: {column: years, title: Years left, format: .1f}
    dots:
      column: survey_years
      name: each survey's own figure
    series: measure
    panels: sex
    labels_last_value: true
    marks_survey_breaks: true
    rests_on: [death_rates, health_survey, cohort_smoking, cohort_obesity]
    sql: |
      with figures as (
          select
              population, 'healthy_years' as measure, health_measure, sex, age, year,
              healthy_years as years,
              healthy_years_lower as years_lower, healthy_years_upper as years_upper,
              survey_healthy_years as survey_years, is_projected,
              if(is_pattern_borrowed,
                  'In some years the survey left out the youngest ages, whose pattern is taken from another year.',
                  null) as note
          from marts.healthy_life_expectancy
          where is_default and is_headline and age in (0, 65)
          union all
          select
              population, 'remaining_years', null, sex, age, year,
              remaining_years, remaining_years_lower, remaining_years_upper, null, is_projected,
              null
          from marts.life_tables
          where is_default and age in (0, 65)
      )
      select
          *,
          if(count(health_measure) over (partition by population, age) > 0,
              'Healthy life expectancy and life expectancy', null) as title
      from figures
      qualify year >= least(1980, max(year) filter (not is_projected) over (partition by population) - 30)
      order by all
    earlier_sql: |
      select
          population, 'remaining_years' as measure, null as health_measure, sex, age, year,
          remaining_years as years,
          remaining_years_lower as years_lower, remaining_years_upper as years_upper, is_projected
      from marts.life_expectancy
      where is_default and age in (0, 65)
      qualify year >= least(1980, max(year) filter (not is_projected) over (partition by population) - 30)
      order by all
