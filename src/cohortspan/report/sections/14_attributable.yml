name: attributable
title: Deaths attributable to obesity
part: appendix
is_from_papers: true
introduction: >-
  This follows Masters and colleagues, “Obesity and U.S. adult mortality”. It gives the share of
  deaths at ages 35 to 84 that would not have happened then at the death rates of people with a body
  mass index (BMI) from 18.5 to 30. That depends on how the risk is allowed to change with age, so
  every model of it is shown.
needs: Add a survey's own records of height and weight, linked to deaths.

findings:
  - sql: |
      select population, survey, min(attributable_share) as low, max(attributable_share) as high
      from marts.obesity_attributable_deaths
      where sex = 'both' and race = 'all' and obesity_class = 'all'
          and attributable_share is not null
      group by all
      order by all
    text: >-
      In {{ survey | label("survey") }}, the models put the share between
      {{ "%.1f" % (100 * low) }}% and {{ "%.1f" % (100 * high) }}% of deaths, before sampling error.

figures:
  - name: attributable_shares
    title: Share of deaths at ages 35 to 84, under each hazard model
    kind: dots
    controls: [survey, race, obesity_class, sex]
    along: {column: hazard_model}
    value: {column: attributable_share, title: Share of deaths, format: .1%, reference: 0}
    series: sex
    rests_on: [linked_survey]
    sql: |
      select
          population, survey, race, obesity_class, hazard_model, sex,
          attributable_share, attributable_share_lower, attributable_share_upper, note
      from marts.obesity_attributable_deaths
      order by all

  - name: obesity_hazard_ratios
    title: Risk of death by age, against a BMI from 18.5 to 30
    controls: [survey, hazard_model, race, sex]
    initial: {hazard_model: royston_parmar, sex: both}
    along: {column: age, title: First age of the five-year group}
    value: {column: hazard_ratio, title: Hazard ratio (log scale), format: .2f, log: true, reference: 1}
    series: obesity_class
    rests_on: [linked_survey]
    sql: |
      select
          population, survey, hazard_model, race, sex, obesity_class, age,
          hazard_ratio, hazard_ratio_lower, hazard_ratio_upper, note
      from marts.obesity_hazard_ratios
      where age between 35 and 80
      order by all

  - name: attributable_by_cohort
    title: Share of deaths, by age and birth cohort
    caption: A share is projected where the surveys did not see the cohort at that age.
    controls: [survey, hazard_model, race, obesity_class, sex]
    initial: {hazard_model: royston_parmar, sex: both}
    along: {column: age, title: First age of the five-year group}
    value: {column: attributable_share, title: Share of deaths, format: .1%, reference: 0}
    series: birth_cohort
    rests_on: [linked_survey]
    sql: |
      select
          population, survey, hazard_model, race, obesity_class, sex, birth_cohort, age,
          attributable_share, is_projected
      from marts.obesity_attributable_deaths_by_age
      where birth_cohort % 10 = 0 and attributable_share is not null
      order by all

  - name: attributable_by_year
    title: Share of deaths at ages 35 to 84, as heavier cohorts age
    caption: The hazard ratios and the ages at death are held fixed.
    controls: [survey, hazard_model, race, obesity_class, sex]
    initial: {hazard_model: royston_parmar, sex: both}
    along: {column: year, title: Year}
    value: {column: attributable_share, title: Share of deaths, format: .1%, reference: 0}
    series: sex
    rests_on: [linked_survey]
    sql: |
      select
          population, survey, hazard_model, race, obesity_class, sex, year,
          attributable_share, attributable_share_lower, attributable_share_upper, is_projected
      from marts.obesity_attributable_deaths_by_year
      where attributable_share is not null
      order by all

  - name: obesity_by_cohort
    title: Obesity by age and birth cohort, in the linked survey
    caption: Fitted by age, period and cohort.
    controls: [survey, prevalence_model, race, obesity_class, sex]
    initial: {sex: both}
    along: {column: age, title: First age of the five-year group}
    value: {column: prevalence, title: Share of the cohort, format: .1%, reference: 0}
    series: birth_cohort
    rests_on: [linked_survey]
    sql: |
      select
          population, survey, prevalence_model, race, obesity_class, sex, birth_cohort, age,
          weighted_avg(prevalence, sample_size) as prevalence
      from marts.obesity_age_period_cohort
      where birth_cohort % 10 = 0 and prevalence is not null
      group by all
      order by all
