name: health
title: Healthy and unhealthy years
introduction: >-
  A multistate life table splits the years lived between two ages into those in good and in poor
  health. Poor health is a limitation of activity, or health rated fair or poor. Each measure is one
  question in one survey, and two measures are never joined into one series. The prevalence
  trend model joins the default forecast of deaths to a damped trend in poor health. The others
  forecast each transition.
needs_inputs: [health_survey]
needs: Healthy years need a health survey by age and sex. A forecast needs many years of it.

findings:
  - sql: |
      select
          population, start_age, end_age, year,
          list({'sex': sex, 'total': total_years, 'share': healthy_share} order by sex) as figures
      from marts.health_expectancy
      where is_default and is_headline and is_projected
      group by population, start_age, end_age, year
      qualify year = least(2050, max(year) over (partition by population))
    text: >-
      These figures cover exact ages {{ start_age }} to {{ end_age }}. In {{ year }},
      {% for each in figures -%}
      {{ each.sex | label("sex") | lower }} would live {{ "%.1f" % each.total }} of those
      {{ end_age - start_age }} years, {{ "%.0f" % (100 * each.share) }}% of them in good health
      {{- "." if loop.last else "; " }}
      {%- endfor %}
  - sql: |
      select
          population, health_measure, sum(sample_size) as answers,
          min(first_year) as since, max(last_year) as until
      from marts.health_prevalence
      where (population, health_measure) in (
          select (population, health_measure) from marts.health_expectancy where is_headline
      )
      group by all
      having answers is not null
    text: >-
      The main measure, {{ health_measure | label("health_measure") | in_sentence }}, rests on
      {{ "{:,}".format(answers) }} answers, in survey rounds from {{ since }} to {{ until }}.

figures:
  - name: health_forecast
    title: Years in good and in poor health
    controls: [health_measure, sex, model, scenario]
    along: {column: year, title: Year}
    value: {column: years, title: Years, format: .2f}
    series: sex
    panels: measure
    shared_scale: false
    rests_on: [health_survey, death_rates, cohort_smoking, cohort_obesity]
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
          (healthy_years, healthy_years_lower, healthy_years_upper) as healthy_years,
          (unhealthy_years, unhealthy_years_lower, unhealthy_years_upper) as unhealthy_years
      ))
      where years is not null
      qualify not is_projected
          or year > max(year) filter (not is_projected) over (partition by population, health_measure)
      order by all

  - name: health_by_model
    title: Healthy and total years under each model
    controls: [health_measure, measure, sex, scenario]
    along: {column: year, title: Year}
    value: {column: years, title: Years, format: .2f}
    series: model
    panels: sex
    rests_on: [health_survey, death_rates, cohort_smoking, cohort_obesity]
    sql: |
      select
          population, health_measure, measure, model, if(is_projected, scenario, null) as scenario,
          sex, year, years, is_projected, is_headline
      from marts.health_expectancy
      unpivot (years for measure in (healthy_years, unhealthy_years, total_years))
      order by all

  - name: poor_health_by_age
    title: Share in poor health, by age
    caption: Smoothed over age and time, and put on the level of one questionnaire.
    controls: [health_measure, sex]
    along: {column: year, title: Year}
    value: {column: prevalence, title: In poor health (%), format: .1%}
    series: age
    panels: sex
    rests_on: [health_survey]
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

  - name: sullivan_years
    title: Healthy years by each survey question
    caption: >-
      Sullivan's method needs only one year's prevalence and death rates, so it covers the measures
      with too few years to forecast. The gaps between lines reflect the questions.
    controls: [sex]
    along: {column: year, title: Year}
    value: {column: sullivan_healthy_years, title: Healthy years, format: .2f}
    series: health_measure
    panels: sex
    rests_on: [health_survey, death_rates]
    sql: |
      select population, health_measure, sex, year, sullivan_healthy_years
      from marts.health_expectancy
      where not is_projected and sullivan_healthy_years is not null
      order by all
