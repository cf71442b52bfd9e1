name: rates
title: Rates by age, period and cohort
introduction: >-
  A change that reaches all ages at once belongs to a period. One that follows a generation as it
  ages belongs to a cohort, and shows as a diagonal in the first chart.
needs_inputs: [health_survey, lung_cancer]
needs: These need death rates, and for the transitions a health measure that is forecast.

figures:
  - name: improvement_surface
    title: Fall in death rates, in % a year
    caption: >-
      The average over the five years up to each year, as observed.
      Blue is improvement and brown is worsening. The scale stops short of the most extreme cells.
    kind: surface
    controls: [sex]
    along: {column: year, title: Year}
    up: {column: age, title: Age}
    value: {column: yearly_fall, title: Yearly fall, format: .1%}
    panels: sex
    rests_on: [death_rates]
    sql: |
      select
          population, sex, later.year, age,
          round(1 - (later.death_rate / earlier.death_rate) ** (1 / 5), 4) as yearly_fall
      from marts.period_death_rates as later
      join marts.period_death_rates as earlier using (population, model, sex, age)
      where model = 'observed' and earlier.year = later.year - 5 and earlier.death_rate > 0
          and age between 30 and 95 and later.year >= 1955
      order by all

  - name: death_rates_by_year
    title: Death rates by age and year
    controls: [sex, model, scenario]
    along: {column: year, title: Year}
    value: {column: deaths_per_1000, title: "Deaths per 1,000 a year (log scale)", log: true}
    series: age
    panels: sex
    rests_on: [death_rates, cohort_smoking, cohort_obesity]
    sql: |
      select
          population, if(is_projected, model, null) as model,
          if(is_projected, scenario, null) as scenario, sex, age, year,
          1000 * death_rate as deaths_per_1000, is_projected, is_default
      from marts.period_death_rates
      where age in (45, 55, 65, 75, 85) and year >= 1950
      qualify not is_projected
          or year > max(year) filter (not is_projected) over (partition by population)
      order by all

  - name: death_rates_by_cohort
    title: Death rates by age and birth cohort
    caption: Observed, and then the default forecast.
    controls: [sex]
    along: {column: age, title: Age}
    value: {column: deaths_per_1000, title: "Deaths per 1,000 a year (log scale)", log: true}
    series: birth_cohort
    panels: sex
    rests_on: [death_rates, cohort_smoking, cohort_obesity]
    sql: |
      select
          population, sex, year - age as birth_cohort, age, 1000 * death_rate as deaths_per_1000,
          is_projected
      from marts.period_death_rates
      where is_default and age between 40 and 95
          and birth_cohort in (1900, 1920, 1940, 1960, 1980)
      order by all

  - name: lung_cancer_rates_by_cohort
    title: Lung cancer death rates by age, for birth cohorts
    caption: >-
      Lines that run parallel mean that a cohort keeps its standing as it ages.
    controls: [sex]
    along: {column: age, title: First age of the five-year group}
    value: {column: deaths_per_100000, title: "Deaths per 100,000 a year (log scale)", log: true}
    series: birth_cohort
    panels: sex
    rests_on: [lung_cancer]
    sql: |
      select population, sex, birth_cohort, age, 1e5 * avg(lung_cancer_rate) as deaths_per_100000
      from marts.observed_lung_cancer_rates
      where age < 85 and lung_cancer_rate > 0 and birth_cohort between 1880 and 1960
          and birth_cohort % 20 = 0
      group by population, sex, birth_cohort, age
      order by all

  - name: lung_cancer_rates_by_period
    title: Lung cancer death rates by age, for calendar years
    caption: >-
      Each line runs across many cohorts, so the lines need not run parallel.
    controls: [sex]
    along: {column: age, title: First age of the five-year group}
    value: {column: deaths_per_100000, title: "Deaths per 100,000 a year (log scale)", log: true}
    series: year
    panels: sex
    rests_on: [lung_cancer]
    sql: |
      select population, sex, year, age, 1e5 * lung_cancer_rate as deaths_per_100000
      from marts.observed_lung_cancer_rates
      where age < 85 and lung_cancer_rate > 0 and year % 15 = 0
      order by all

  - name: lung_cancer_by_cohort
    title: Lung cancer deaths by birth cohort, against years smoked
    caption: >-
      Each cohort's lung cancer death rate at equal ages, and its years smoked before 40, both
      relative to the highest cohort's. The smoking projection builds on the link between them.
    controls: [sex]
    along: {column: birth_cohort, title: First birth year of the five-year cohort}
    value: {column: share_of_peak, title: Share of the highest (%), format: .0%, reference: 0}
    series: quantity
    panels: sex
    rests_on: [lung_cancer, cohort_smoking]
    sql: |
      with cohorts as (
          select
              population, sex, cast(term[8:] as integer) as birth_cohort,
              exp(coefficient) as "Lung cancer", years_smoked_before_40 as "Years smoked"
          from marts.model_coefficients
          join marts.cohort_histories using (population, sex)
          where analysis = 'smoking' and model = 'cohort_effects'
              and is_default and term = 'cohort_' || cohort_histories.birth_cohort
      )
      select
          population, sex, quantity, birth_cohort,
          figure / max(figure) over (partition by population, sex, quantity) as share_of_peak
      from cohorts
      unpivot (figure for quantity in ("Lung cancer", "Years smoked"))
      order by all

  - name: transitions_by_year
    title: Transition rates over time
    caption: >-
      Averages over ten ages, relative to the first year observed. Onset is net of recovery, and is
      held at a floor where the surveys would make it negative.
    controls: [health_measure, transition, sex, model]
    along: {column: year, title: Year}
    value: {column: ratio, title: Rate ÷ first year's rate, format: .2f, reference: 1}
    series: age_group_start
    panels: sex
    rests_on: [health_survey, death_rates]
    sql: |
      with groups as (
          select
              population, health_measure, if(is_projected, model, null) as model, transition, sex,
              age - (age - 5) % 10 as age_group_start, year, avg(rate) as rate,
              is_projected, is_default
          from marts.transition_rates
          where scenario = 'baseline'
          group by all
      )
      select
          * exclude (rate),
          rate / arg_min(rate, year) over (
              partition by population, health_measure, transition, sex, age_group_start
          ) as ratio
      from groups
      qualify not is_projected
          or year > max(year) filter (not is_projected) over (partition by population, health_measure)
      order by all

  - name: transitions_by_age
    title: Projected transition rates, by age
    caption: Relative to the last year observed that was not a year of shock.
    controls: [health_measure, transition, sex, year]
    initial: {year: 2040}
    along: {column: age, title: Age}
    value: {column: ratio, title: Projected ÷ observed rate, format: .2f, reference: 1}
    series: model
    panels: sex
    rests_on: [health_survey, death_rates, cohort_smoking, cohort_obesity]
    sql: |
      with observed as (
          from marts.transition_rates
          where not is_projected and year not in (
              select unnest(cast(settings -> 'shock_years' as integer[])) from marts.release
          )
          qualify year = max(year) over (partition by population, health_measure)
      )
      select
          population, health_measure, transition, sex, projected.year, projected.model, age,
          projected.rate / observed.rate as ratio
      from marts.transition_rates as projected
      join observed using (population, health_measure, transition, sex, age)
      where projected.is_projected and projected.scenario = 'baseline' and projected.year % 10 = 0
      order by all

  - name: lee_carter_index
    title: The period index, k(t)
    caption: The trend that is left once a model's cohort terms have taken their part.
    controls: [outcome, health_measure]
    along: {column: year, title: Year}
    value: {column: value, title: Index (log rate), format: .2f}
    series: model
    rests_on: [death_rates, health_survey, cohort_smoking, cohort_obesity]
    sql: |
      select population, outcome, health_measure, model, year, value
      from marts.lee_carter_terms
      where term = 'index'
      order by all

  - name: lee_carter_ages
    title: The age terms, a(x) and b(x)
    caption: A log rate is a(x) + b(x) k(t), plus the cohort terms.
    controls: [outcome, health_measure, term, sex]
    initial: {term: sensitivity}
    along: {column: age, title: Age}
    value: {column: value, title: Term (log rate), format: .3f}
    series: model
    panels: sex
    rests_on: [death_rates, health_survey, cohort_smoking, cohort_obesity]
    sql: |
      select population, outcome, health_measure, term, model, sex, age, value
      from marts.lee_carter_terms
      where term != 'index' and age between 40 and 95
      order by all
