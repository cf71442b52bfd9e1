name: drivers
title: What drives it
introduction: >-
  Healthy years grow when people live longer, or when fewer of the living are in poor health.
  Smoking and obesity bear on both. They leave a mark that a generation carries into old age, and
  those who will be old in the coming decades have already lived much of that history.
needs: Add surveys of this population's smoking and weight, or a cohort_histories table.

gist:
  - of_figure: healthy_years_by_cause
    sql: |
      select
          population, base_year, year,
          max(change_years) filter (driver = 'deaths') as deaths,
          max(change_years) filter (driver = 'health') as health
      from figure
      where age = 65 and sex = 'both'
      group by population, base_year, year
      qualify year = arg_min(year, abs(year - 2050)) over (partition by population)
    text: >-
      From {{ base_year }} to {{ year }}, {{ "longer" if deaths > 0 else "shorter" }} life
      {{ "adds" if deaths > 0 else "takes away" }} {{ deaths | abs | number(".2f") }} healthy years at 65
      for both sexes together, and
      {{ "better health adds" if health > 0 else "worse health takes away" }} {{ health | abs | number(".2f") }}.
  - of_figure: forecast_by_driver
    sql: |
      select
          population, base_year, year,
          list({'driver': driver, 'sex': sex, 'years': change_years} order by sex) as figures
      from figure
      where age = 65 and driver in ('smoking', 'obesity')
      group by population, base_year, year
      qualify year = arg_min(year, abs(year - 2050)) over (partition by population)
    text: >-
      From {{ base_year }} to {{ year }},
      {% for driver, changes in figures | groupby("driver") | reverse -%}
      the trend in {{ driver }} {{ "changes life expectancy at 65 by" if loop.first else "by" }}
      {% for each in changes -%}
      {{ each.years | number("+z.1f") }}{{ " years" if loop.first }}
      for {{ each.sex | label("sex") | lower }}{{ " and " if not loop.last }}
      {%- endfor %}{{ "." if loop.last else ", and " }}
      {%- endfor %}

figures:
  # The healthy years lived at an age are its years lived times its healthy share. A change in that
  # product is split exactly by weighting each factor's change with the other's mean.
  - name: healthy_years_by_cause
    title: What changes healthy life expectancy
    caption: The two causes add up to the whole change since the first year shown.
    controls: [health_measure, age, sex]
    along: {column: year, title: Year}
    value: {column: change_years, title: Healthy years gained, format: .2f, reference: 0}
    series: driver
    panels: sex
    rests_on: [health_survey, death_rates, cohort_smoking, cohort_obesity]
    needs: Add enough rounds of a health survey to forecast it.
    sql: |
      with joined as (
          select
              population, health_measure, sex, year, age, healthy.is_projected, survivors,
              years_lived, survivors * healthy_years as healthy_above
          from marts.healthy_life_expectancy as healthy
          join marts.life_tables using (population, scenario, sex, year, age)
          where healthy.is_default and is_headline
      ),
      based as (
          select
              *,
              max(year) filter (not is_projected and year not in (
                  select unnest(cast(settings -> 'shock_years' as integer[])) from marts.release
              )) over (partition by population) as base_year
          from joined
          qualify year = base_year or is_projected
      ),
      ages as (
          select
              population, health_measure, sex, base_year, year, start_age, age,
              years_lived / first(survivors) over later as lived,
              (healthy_above - lead(healthy_above, 1, 0) over later) / nullif(years_lived, 0) as share
          from based
          join (select unnest([0, 65]) as start_age) on age >= start_age
          window later as (partition by population, sex, year, start_age order by age)
          qualify first(age) over later = start_age
      ),
      causes as (
          select
              population, now.health_measure, start_age as age, sex, now.base_year, now.year,
              sum((now.lived - base.lived) * (now.share + base.share) / 2) as deaths,
              sum((now.share - base.share) * (now.lived + base.lived) / 2) as health,
              deaths + health as total
          from ages as now
          join (from ages where year = base_year) as base using (population, sex, start_age, age)
          group by population, now.health_measure, start_age, sex, now.base_year, now.year
          qualify max(now.year) over (partition by population) > now.base_year
      )
      select *, true as is_projected
      from causes
      unpivot (change_years for driver in (deaths, health, total))
      order by all

  - name: risk_factors
    title: Smoking and obesity
    caption: Obesity is a body mass index (BMI) of 30 or more. Surveyed years are smoothed.
    controls: [age, sex]
    initial: {age: 65}
    along: {column: year, title: Year}
    value: {column: share, title: Share of people, format: .0%, reference: 0}
    series: sex
    panels: measure
    labels_last_value: true
    rests_on: [surveyed_smoking, surveyed_bmi]
    sql: |
      select population, measure, age, sex, year, share, share_lower, share_upper, is_projected
      from marts.risk_factors
      unpivot include nulls ((share, share_lower, share_upper) for measure in (
          (current_smoker_share, current_smoker_share_lower, current_smoker_share_upper)
              as current_smoker_share,
          (obesity_share, obesity_share_lower, obesity_share_upper) as obesity_share
      ))
      where is_default and age in (25, 45, 65, 80) and share is not null
      order by all

  - name: forecast_by_driver
    title: What smoking and obesity do to life expectancy
    caption: >-
      The forecast's change since the first year shown. “All else” is the long-run trend, and the
      fading of any shock.
    controls: [age, sex]
    along: {column: year, title: Year}
    value: {column: change_years, title: Years gained, format: .2f, reference: 0}
    series: driver
    panels: sex
    rests_on: [death_rates, cohort_smoking, cohort_obesity]
    sql: |
      with changes as (
          from marts.expectancy_changes
          where measure = 'remaining_years' and scenario = 'baseline'
          qualify base_year = max(base_year) over (partition by population)
              and bool_or(driver != 'trend' and change_years != 0) over (partition by population)
      )
      select
          population, age, sex, base_year, year, coalesce(driver, 'total') as driver,
          sum(change_years) as change_years, true as is_projected
      from changes
      group by population, age, sex, base_year, year, rollup (changes.driver)
      order by all

  - name: cohort_smoking
    title: Years spent as a smoker before age 40, by generation
    caption: The average over everyone, smokers or not.
    controls: [source, sex]
    along: {column: birth_cohort, title: First birth year of the five-year cohort}
    value: {column: years_smoked_before_40, title: Years smoked, format: .1f, reference: 0}
    series: sex
    rests_on: [cohort_smoking]
    sql: |
      select
          population, source, sex, birth_cohort, years_smoked_before_40,
          is_smoking_extrapolated as is_projected, is_default
      from marts.cohort_histories
      where years_smoked_before_40 is not null and scenario = 'baseline'
          and birth_cohort between 1890 and 2000
      order by all
