name: life_expectancy
title: Length of life
introduction: >-
  Life expectancy is usually quoted for a period: it holds one year's death rates for life. Real
  people go on to meet later years' rates, and a cohort figure follows them.
needs: Add death rates by age, sex and year, such as the Human Mortality Database's Mx_1x1.txt.

gist:
  - of_figure: life_expectancy_forecast
    sql: |
      select
          population,
          max(year) filter (not is_projected and year not in (from shock_years)) as since,
          arg_min(year, abs(year - 2050)) filter (is_projected) as until,
          list({
              'sex': sex,
              'year': year,
              'years': [remaining_years, remaining_years_lower, remaining_years_upper]
          } order by sex) as figures
      from figure
      where age = 0 and sex != 'both'
      group by population
      having until is not null and since is not null
    text: >-
      Life expectancy at birth in {{ until }} is forecast to be
      {% for each in figures if each.year == until -%}
      {{ estimate(each.years, unit="years" if loop.first else "") }}
      for {{ each.sex | label("sex") | lower }}{{ " and " if not loop.last }}
      {%- endfor %}. In {{ since }} it was
      {% for each in figures if each.year == since -%}
      {{ each.years[0] | number }}{{ " and " if not loop.last }}
      {%- endfor %}.

findings:
  - is_warning: true
    sql: |
      select population, max(note) as note
      from marts.analysis_status
      where analysis = 'life_expectancy' and status = 'not_run'
          and population not in (select population from marts.life_expectancy where is_projected)
      group by population
    text: This population has no forecast. {{ note or "" }}

figures:
  - name: life_expectancy_forecast
    title: Life expectancy
    controls: [age, sex]
    initial: {age: 0}
    along: {column: year, title: Year}
    value: {column: remaining_years, title: Years left, format: .1f}
    series: sex
    labels_last_value: true
    rests_on: [death_rates, cohort_smoking, cohort_obesity]
    sql: |
      select
          population, age, sex, year,
          remaining_years, remaining_years_lower, remaining_years_upper, is_projected
      from marts.life_tables
      where is_default and age in (0, 40, 65, 80) and year >= 1950
      order by all
    earlier_sql: |
      select
          population, age, sex, year,
          remaining_years, remaining_years_lower, remaining_years_upper, is_projected
      from marts.life_expectancy
      where is_default and age in (0, 40, 65, 80) and year >= 1950
      order by all

  - name: cohort_life_expectancy
    title: Cohort and period life expectancy
    caption: A cohort figure leans on the forecast far into the future.
    controls: [age, sex]
    along: {column: year, title: Year in which the age is reached}
    value: {column: years, title: Years left, format: .1f}
    series: figure
    panels: sex
    labels_last_value: true
    rests_on: [death_rates, cohort_smoking, cohort_obesity]
    needs: ""
    sql: |
      select
          population, age, sex, year, 'cohort' as figure, remaining_years as years,
          remaining_years_lower as years_lower, remaining_years_upper as years_upper,
          true as is_projected
      from marts.cohort_life_expectancy
      where is_default and age in (0, 65)
      union all
      select
          population, age, sex, year, 'period', period_remaining_years, null, null, is_projected
      from marts.cohort_life_expectancy as cohorts
      join marts.life_expectancy as periods using (population, sex, year, age)
      where age in (0, 65) and periods.is_default and cohorts.is_default
      order by all
