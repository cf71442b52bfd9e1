name: populations
title: Populations compared
introduction: >-
  Each population is forecast from its own data, and where intervals overlap the order is
  uncertain. The population that is chosen in the menu stands out in bold.
needs: ""

gist:
  - of_figure: populations_ranked
    sql: |
      with latest as (
          from figure
          where age = 65 and sex = if(exists (from figure where sex = 'both'), 'both', 'female')
          qualify year = arg_min(year, abs(year - 2050)) over (partition by measure, health_measure)
      )
      select
          population, measure, health_measure, sex, year, years,
          rank() over (compared order by years desc) as place, count(*) over compared as count,
          arg_max(population, years) over compared as highest, max(years) over compared as most,
          arg_min(population, years) over compared as lowest, min(years) over compared as least
      from latest
      window compared as (partition by measure, health_measure)
      qualify count > 1
      order by population, measure, health_measure
    text: >-
      {{ measure | label("measure") }} at 65 in {{ year }}
      {%- if health_measure %}, by {{ health_measure | label("health_measure") | in_sentence }}{% endif %}:
      {{ population | place }} is number {{ place }} of {{ count }}, with {{ years | number }} years
      for {{ sex | label("sex") | lower }}. The range is from {{ least | number }} in
      {{ lowest | place }} to {{ most | number }} in {{ highest | place }}.

figures:
  - name: populations_ranked
    title: The populations ranked by years left
    caption: Healthy years are compared only between populations that were asked the same question.
    kind: dots
    compares_populations: true
    controls: [measure, health_measure, age, sex, year]
    initial: {sex: both, year: 2050}
    along: {column: population}
    value: {column: years, title: Years left, format: .1f}
    series: sex
    rests_on: [death_rates, health_survey]
    sql: |
      with figures as (
          select
              population, 'healthy_years' as measure, health_measure, age, sex, year,
              healthy_years as years,
              healthy_years_lower as years_lower, healthy_years_upper as years_upper, is_projected
          from marts.healthy_life_expectancy
          where is_default and age in (0, 65)
          union all
          select
              population, 'remaining_years', null, age, sex, year,
              remaining_years, remaining_years_lower, remaining_years_upper, is_projected
          from marts.life_tables
          where is_default and age in (0, 65)
      )
      from figures
      where (year % 10 = 0 and year >= 1980) or year = (
          select min(year) from (
              select max(year) as year from figures where not is_projected
              group by population, measure
          )
      )
      qualify count(*) over (partition by measure, health_measure, age, sex, year) > 1
      order by all
    earlier_sql: |
      select
          population, 'remaining_years' as measure, null as health_measure, age, sex, year,
          remaining_years as years,
          remaining_years_lower as years_lower, remaining_years_upper as years_upper, is_projected
      from marts.life_expectancy
      where is_default and age in (0, 65) and year % 10 = 0 and year >= 1980
      qualify count(*) over (partition by age, sex, year) > 1
      order by all

  - name: populations_over_time
    title: Each population's years left
    compares_populations: true
    controls: [measure, health_measure, age, sex]
    initial: {sex: both}
    along: {column: year, title: Year}
    value: {column: years, title: Years left, format: .1f}
    series: population
    rests_on: [death_rates, health_survey]
    sql: |
      with figures as (
          select
              population, 'healthy_years' as measure, health_measure, age, sex, year,
              healthy_years as years, is_projected
          from marts.healthy_life_expectancy
          where is_default and age in (0, 65)
          union all
          select population, 'remaining_years', null, age, sex, year, remaining_years, is_projected
          from marts.life_tables
          where is_default and age in (0, 65)
      )
      from figures
      where year >= 1980
      qualify count(distinct population) over (partition by measure, health_measure, age) > 1
      order by all
    earlier_sql: |
      select
          population, 'remaining_years' as measure, null as health_measure, age, sex, year,
          remaining_years as years, is_projected
      from marts.life_expectancy
      where is_default and age in (0, 65) and year >= 1980
      qualify count(distinct population) over () > 1
      order by all
