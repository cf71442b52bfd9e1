name: record
title: Why believe it
introduction: >-
  We reran the forecast as if it were an earlier year, with only the data up to then, and set it
  beside what followed. Those reruns use today's revised data and a method designed since, partly on
  the same years, which a forecaster of the time did not have. Scores leave out years of shock,
  such as the pandemic's.
needs: Add enough years of data to fit a model, and later years to test it on.

gist:
  - of_figure: record_scores
    sql: |
      select
          population, ours.quantity, ours.first_origin, ours.horizon, ours.coverage_95, ours.cases,
          ours.mean_absolute_error as error,
          list({'model': other.model, 'error': other.mean_absolute_error}
              order by other.mean_absolute_error desc) as others
      from figure as ours
      join figure as other using (population, quantity)
      where ours.is_default and not other.is_default and ours.quantity != 'life_expectancy_at_65'
      group by all
      order by all
    text: >-
      Rerun from each year since {{ first_origin }}, up to {{ horizon }} years ahead, our forecast of
      {{ quantity | label("quantity") | lower }} missed by {{ error | number(".2f") }} years on average.
      {% for other in others -%}
      {% set method = other.model | label("simpler_method") -%}
      {{ method ~ " missed" if loop.first else ", and " ~ method | in_sentence }} by {{ other.error | number(".2f") }}
      {%- endfor %}. Our 95% intervals held
      {{ coverage_95 | number(".0%") }} of the {{ cases }} outcomes.
  - sql: |
      with breaks as (
          select distinct population, health_measure, questionnaire_year as break_year
          from marts.healthy_life_expectancy
          where is_headline
      ),
      cases as (
          select
              population, abs(forecast - observed) as error,
              cast(observed between forecast_lower and forecast_upper as integer) as held,
              coalesce(bool_or(break_year > origin_year and break_year <= year), false) as crosses
          from marts.forecast_backtests
          join breaks using (population, health_measure)
          where measure = 'healthy_life_expectancy' and age = 65 and is_default_model
              and horizon <= 10 and not is_shock_year
          group by population, sex, origin_year, year, error, held
      )
      select
          population, count(*) filter (crosses) as crossing,
          avg(error) filter (not crosses) as error, avg(held) filter (not crosses) as coverage
      from cases
      group by population
      having crossing between 1 and count(*) - 1
      order by population
    text: >-
      Of the healthy-life outcomes, {{ crossing }} came after a change of questionnaire. Without them
      we missed by {{ error | number(".2f") }}, and our intervals held {{ coverage | number(".0%") }}.
  - of_figure: record_scores
    sql: select distinct population from figure where population = 'USA'
    text: The methods were designed knowing how the United States turned out, which flatters these scores.
  - sql: |
      select
          population, vintage, year,
          list({'sex': sex, 'theirs': remaining_years, 'ours': our_remaining_years} order by sex)
              as figures
      from marts.official_forecasts
      where source = 'SSA' and age = 65 and sex != 'both' and is_projected
      group by population, vintage, year
      qualify row_number() over (partition by population order by vintage desc, abs(year - 2050)) = 1
    text: >-
      For life expectancy at 65 in {{ year }}, the Social Security Trustees ({{ vintage }}) give
      {% for each in figures -%}
      {{ each.sex | label("sex") | lower }} {{ each.theirs | number }}{{ " and " if not loop.last }}
      {%- endfor %}. We give {{ figures | map(attribute="ours") | map("number") | join(" and ") }}.

figures:
  - name: past_forecasts
    title: Past forecasts beside what followed
    caption: >-
      One forecast is shown from every fifth year, ten years ahead. For healthy years, the outcome is
      the survey's own figure, which has sampling error and jumps when the survey changes.
    controls: [quantity, health_measure, sex]
    along: {column: year, title: Year}
    value: {column: years, title: Years left, format: .2f}
    series: figure
    one_line_per: origin_year
    panels: sex
    marks_survey_breaks: true
    rests_on: &backtested [health_survey, death_rates, cohort_smoking, cohort_obesity]
    sql: |
      with cases as (
          select
              *,
              if(measure = 'remaining_years', 'life_expectancy', measure) || '_at_' || age as quantity,
              (population, health_measure) in (
                  select (population, health_measure) from marts.release_headlines
                  where measure = 'healthy_life_expectancy_at_65'
                      and release = (select release from marts.release)
              ) as is_headline
          from marts.forecast_backtests
          where is_default_model and age in (0, 65)
              and measure in ('healthy_life_expectancy', 'remaining_years')
      )
      select
          population, quantity, health_measure, is_headline, sex, 'forecast' as figure, origin_year,
          year, forecast as years, forecast_lower as years_lower, forecast_upper as years_upper,
          true as is_projected
      from cases
      where origin_year % 5 = 0 and horizon <= 10
      union all
      select
          population, quantity, health_measure, is_headline, sex, 'observed', null,
          year, arg_max(observed, origin_year), null, null, false
      from cases
      group by population, quantity, health_measure, is_headline, sex, year
      order by all

  - name: record_scores
    title: How far the reruns missed, 1 to 10 years ahead
    caption: >-
      In years, on the same cases for each method. Bias is forecast less observed.
    kind: table
    formats: {mean_absolute_error: .2f, bias: .2f, coverage_95: .0%}
    hidden: [first_origin, horizon, health_measure]
    rests_on: *backtested
    sql: |
      with cases as (
          select
              *,
              if(measure = 'remaining_years', 'life_expectancy', measure) || '_at_' || age as quantity
          from marts.forecast_backtests
          where horizon <= 10 and not is_shock_year and age in (0, 65)
              and (is_default_model or model in ('lee_carter', 'no_change', 'last_prevalence'))
              and (
                  measure = 'remaining_years'
                  or measure = 'healthy_life_expectancy' and (population, health_measure) in (
                      select (population, health_measure) from marts.release_headlines
                      where measure = 'healthy_life_expectancy_at_65'
                          and release = (select release from marts.release)
                  )
              )
          qualify count(*) over (partition by population, quantity, sex, origin_year, year)
              = count(distinct model) over (partition by population, quantity)
      )
      select
          population, quantity, health_measure, if(is_default_model, 'ours', model) as model,
          is_default_model as is_default,
          avg(abs(forecast - observed)) as mean_absolute_error,
          avg(forecast - observed) as bias,
          avg(cast(observed between forecast_lower and forecast_upper as integer)) as coverage_95,
          count(*) as cases, min(origin_year) as first_origin, max(horizon) as horizon
      from cases
      group by all
      order by population, quantity, is_default desc, mean_absolute_error, model

  - name: official_forecasts
    title: Ours and the official forecasts of life expectancy
    caption: >-
      Each body's latest edition. Each starts from its own data, so part of a gap is there before the
      forecast begins.
    controls: [age, sex]
    along: {column: year, title: Year}
    value: {column: years, title: Years left, format: .1f}
    series: figure
    panels: sex
    rests_on: [death_rates]
    credit: Official forecasts (the bodies named)
    needs: ""
    sql: |
      with official as (
          from marts.official_forecasts
          where age in (0, 65) and is_projected
          qualify vintage = max(vintage) over (partition by population, source, sex)
      )
      select
          population, age, sex,
          replace(replace(source, 'SSA', 'Trustees'), 'UN WPP', 'UN') || ' ' || vintage as figure,
          year, remaining_years as years, null as years_lower, null as years_upper, is_projected,
          case
              when basis = 'second-hand'
                  then figure || ' is taken from a copy that was not compared with the original.'
              when source = 'CBO'
                  then 'CBO is the Congressional Budget Office. Its figures are ' || basis || '.'
          end as note
      from official
      union all
      select
          population, age, sex, 'computed', year,
          remaining_years, remaining_years_lower, remaining_years_upper, is_projected, null
      from marts.life_tables
      semi join official using (population, age, sex)
      where is_default and year >= 2000
      order by all
    earlier_sql: |
      with compared as (
          from marts.trustees_comparison
          where age in (0, 65) and year >= 2000
          qualify report_year = max(report_year) over ()
      )
      select
          population, age, sex, 'Trustees ' || report_year as figure, year,
          trustees_remaining_years as years, null as years_lower, null as years_upper,
          true as is_projected
      from compared
      where alternative = 'intermediate'
      union
      select
          population, age, sex, 'computed', year,
          remaining_years, remaining_years_lower, remaining_years_upper, model != 'observed'
      from compared
      order by all
