name: health
title: Healthy years
introduction: >-
  Healthy life expectancy is the number of years that someone can expect to live in good health. It
  splits the years lived at each age by the share of people who are then in poor health, as a survey
  finds it.
needs: Add a health survey of this population, by age and sex.

gist:
  - sql: |
      select
          population, year,
          list({'sex': sex, 'total': remaining_years, 'poor': unhealthy_years} order by sex) as figures
      from marts.healthy_life_expectancy
      where is_default and is_headline and age = 65 and sex != 'both'
      group by population, year
      qualify year = arg_min(year, abs(year - 2050)) over (partition by population)
    text: >-
      In {{ year }},
      {% for each in figures -%}
      {{ each.sex | label("sex") | lower }} {{ "of 65 spend " if loop.first }}{{ each.poor | number }}
      of their {{ each.total | number }}{{ " remaining years in poor health, and " if loop.first else "." }}
      {%- endfor %}
  - sql: |
      select
          population, year, list({'sex': sex, 'years': healthy_years} order by sex) as figures
      from marts.healthy_life_expectancy
      where is_default and is_headline and age = 0 and sex != 'both'
      group by population, year
      qualify year = arg_min(year, abs(year - 2050)) over (partition by population)
    text: >-
      At birth in {{ year }},
      {% for each in figures -%}
      {{ each.sex | label("sex") | lower }} {{ "can expect " if loop.first }}{{ each.years | number }}
      {{- " healthy years, and " if loop.first else "." }}
      {%- endfor %}
  - earlier_sql: |
      select
          population, year, health_measure,
          list({'sex': sex, 'years': [healthy_years, healthy_years_lower, healthy_years_upper]} order by sex)
              as figures
      from marts.health_expectancy
      where is_default and is_headline and healthy_years is not null
      group by population, year, health_measure
      qualify year = arg_min(year, abs(year - 2050)) over (partition by population)
    text: >-
      In {{ year }}, counting only the ages {span},
      {% for each in figures -%}
      {{ each.sex | label("sex") | lower }} {{ "can expect " if loop.first }}
      {{- estimate(each.years, unit="healthy years" if loop.first else "") }}
      {{- ", and " if not loop.last else "." }}
      {%- endfor %} {{ health_measure | label("good_health") }}

figures:
  - name: healthy_years
    title: Healthy life expectancy
    controls: [health_measure, age, sex]
    initial: {age: 65}
    along: {column: year, title: Year}
    value: {column: healthy_years, title: Years left in good health, format: .1f}
    dots:
      column: survey_healthy_years
      name: each survey's own figure
    series: sex
    labels_last_value: true
    marks_survey_breaks: true
    rests_on: [health_survey, death_rates]
    sql: |
      select
          population, health_measure, age, sex, year,
          healthy_years, healthy_years_lower, healthy_years_upper,
          survey_healthy_years, survey_healthy_years_lower, survey_healthy_years_upper,
          is_projected, is_headline,
          if(is_pattern_borrowed,
              'In some years the survey left out the youngest ages, whose pattern is taken from another year.',
              null) as note
      from marts.healthy_life_expectancy
      where is_default and age in (0, 25, 50, 65, 80)
      order by all

  - name: figures_to_quote
    title: Figures to quote
    caption: The latest year observed, and then the forecast. In years, with 95% intervals.
    kind: table
    controls: [health_measure, sex]
    hidden: [is_projected]
    formats: {healthy_at_65: .1f, life_at_65: .1f, healthy_at_birth: .1f, life_at_birth: .1f}
    rests_on: [health_survey, death_rates, cohort_smoking, cohort_obesity]
    sql: |
      with healthy as (from marts.healthy_life_expectancy where is_default and is_headline)
      select
          population, at_65.health_measure, sex, year,
          at_65.healthy_years as healthy_at_65,
          at_65.healthy_years_lower as healthy_at_65_lower,
          at_65.healthy_years_upper as healthy_at_65_upper,
          at_65.remaining_years as life_at_65,
          at_65.remaining_years_lower as life_at_65_lower,
          at_65.remaining_years_upper as life_at_65_upper,
          at_birth.healthy_years as healthy_at_birth,
          at_birth.healthy_years_lower as healthy_at_birth_lower,
          at_birth.healthy_years_upper as healthy_at_birth_upper,
          at_birth.remaining_years as life_at_birth,
          at_birth.remaining_years_lower as life_at_birth_lower,
          at_birth.remaining_years_upper as life_at_birth_upper,
          at_65.is_projected
      from (from healthy where age = 65) as at_65
      left join (from healthy where age = 0) as at_birth using (population, sex, year)
      qualify (year % 10 = 0 and at_65.is_projected)
          or year = max(year) over (partition by population)
          or year = max(year) filter (not at_65.is_projected) over (partition by population)
      order by population, sex, year

  - name: health_measures
    title: Each survey's healthy life expectancy
    caption: >-
      Surveys ask about health in different ways, and the gaps between these lines reflect the
      questions. Two measures are never joined into one series.
    controls: [age, sex]
    initial: {sex: both}
    along: {column: year, title: Year}
    value: {column: healthy_years, title: Years left in good health, format: .1f}
    series: health_measure
    rests_on: [health_survey, death_rates]
    needs: ""
    sql: |
      select population, health_measure, age, sex, year, healthy_years, is_projected, is_headline
      from marts.healthy_life_expectancy
      where is_default and age in (0, 65)
      qualify count(distinct health_measure) over (partition by population, age) > 1
      order by all

  - name: earlier_healthy_years
    title: Healthy years {span}
    along: {column: year, title: Year}
    value: {column: healthy_years, title: Years in good health, format: .1f}
    series: sex
    labels_last_value: true
    rests_on: [multistate_survey, death_rates]
    earlier_sql: |
      select
          population, health_measure, sex, year,
          healthy_years, healthy_years_lower, healthy_years_upper, is_projected
      from marts.health_expectancy
      where is_default and is_headline and healthy_years is not null
      order by all
