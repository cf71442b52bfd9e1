name: backtests
title: How past forecasts fared
introduction: >-
  Each model was run again on the data up to an earlier year, and its forecast set beside what
  followed. The models were designed, and the default chosen, on forecasts made up to 1999, so the
  later ones are the fair test. Scores leave out years of shock.
needs_inputs: [backtests, health_survey]
needs: A backtest needs enough years to fit a model, and later years to test it on.

findings:
  - sql: |
      select
          population, measure, age, end_age, max(ours.horizon) as horizon,
          avg(abs(ours.forecast - ours.observed)) as error,
          avg(abs(usual.forecast - usual.observed)) as usual_error,
          avg(ours.forecast - ours.observed) as bias
      from marts.forecast_backtests as ours
      join marts.forecast_backtests as usual using (population, measure, age, sex, origin_year, year)
      cross join (select max(end_age) as end_age from marts.life_expectancy)
      where (measure = 'partial_years' or (measure = 'remaining_years' and age = 0))
          and ours.is_default_model and usual.model = 'lee_carter'
          and not ours.is_design_origin and not ours.is_shock_year and ours.horizon <= 10
      group by all
      order by population, measure desc
    text: >-
      For {% if measure == "partial_years" %}the years lived from {{ age }} to {{ end_age }}
      {%- else %}life expectancy at birth{% endif %}, forecast after 1999 and up to
      {{ horizon }} years ahead, the default's mean absolute error was {{ "%.2f" % error }} years
      and Lee-Carter's {{ "%.2f" % usual_error }}. On average the default was
      {{ "%.2f" % (bias | abs) }} years too {{ "high" if bias > 0 else "low" }}.

figures:
  - name: past_forecasts
    title: Forecasts from every fifth year, beside what followed
    caption: Ten years ahead, with 95% intervals.
    controls: [measure, health_measure, model, sex]
    along: {column: year, title: Year}
    value: {column: years, title: Years, format: .2f}
    series: origin
    panels: sex
    rests_on: &backtested [health_survey, death_rates, cohort_smoking, cohort_obesity]
    sql: |
      with cases as (
          select * replace (if(measure = 'remaining_years', 'life_expectancy_at_' || age, measure) as measure)
          from marts.forecast_backtests
      )
      select
          population, measure, health_measure, model, sex, 'From ' || origin_year as origin, year,
          forecast as years, forecast_lower as years_lower, forecast_upper as years_upper,
          true as is_projected, is_default_model as is_default
      from cases
      where origin_year % 5 = 0 and horizon <= 10
      union all
      select
          population, measure, health_measure, null, sex, 'observed', year,
          min(observed), null, null, false, false
      from cases
      group by population, measure, health_measure, sex, year
      order by origin, population, measure, health_measure, model, sex, year

  - name: errors_by_horizon
    title: Error by distance ahead
    controls: [measure, health_measure, origins]
    along: {column: horizon, title: Years ahead}
    value: {column: mean_absolute_error, title: Mean absolute error (years), format: .2f, reference: 0}
    series: model
    rests_on: *backtested
    sql: |
      select
          population, measure, health_measure, origins, model, horizon,
          weighted_avg(mean_absolute_error, case_count) as mean_absolute_error
      from (
          select
              * replace (if(measure = 'remaining_years', 'life_expectancy_at_' || age, measure) as measure),
              unnest([if(is_design_origin, 'design', 'later'), 'all']) as origins
          from marts.forecast_accuracy
      )
      group by all
      order by all

  - name: backtest_scores
    title: Scores of forecasts 1 to 10 years ahead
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
          population, measure, health_measure, origins, model, is_default_model,
          weighted_avg(mean_absolute_error, case_count) as mean_absolute_error,
          weighted_avg(bias, case_count) as bias,
          weighted_avg(coverage_80, case_count) as coverage_80,
          weighted_avg(coverage_95, case_count) as coverage_95,
          weighted_avg(interval_score_95, case_count) as interval_score_95,
          sum(case_count) as cases
      from (
          select
              * replace (if(measure = 'remaining_years', 'life_expectancy_at_' || age, measure) as measure),
              unnest([if(is_design_origin, 'design', 'later'), 'all']) as origins
          from marts.forecast_accuracy
          where horizon <= 10
      )
      group by all
      order by population, measure, health_measure, origins, mean_absolute_error, model

  - name: health_holdout
    title: "The paper's own test: healthy years forecast from 2000"
    controls: [health_measure, measure, model, sex]
    along: {column: year, title: Year}
    value: {column: years, title: Years, format: .2f}
    series: figure
    panels: sex
    rests_on: [health_survey, death_rates, cohort_smoking, cohort_obesity]
    sql: |
      select
          population, health_measure, measure, model, sex, year, 'forecast' as figure,
          forecast as years, forecast_lower as years_lower, forecast_upper as years_upper,
          true as is_projected
      from marts.health_holdout
      union all
      select
          population, health_measure, measure, model, sex, year, 'observed',
          observed, null, null, false
      from marts.health_holdout
      order by all
