name: effects
title: Smoking and obesity alone
part: appendix
is_from_papers: true
introduction: >-
  This follows Preston, Stokes, Mehta and Cao (2014), “Projecting the effect of changes in smoking
  and obesity on future life expectancy in the United States”. It lets smoking, obesity or both
  change, and holds everything else still. That isolates two causes of change, and is no forecast of
  mortality. Lung cancer deaths serve as the measure of the damage that smoking has done.
needs: Add lung cancer deaths for smoking, and measured BMI with linked deaths for obesity.

figures:
  - name: effects_on_life_expectancy
    title: Change in life expectancy at 40
    controls: [sex, scenario, base_year]
    along: {column: year, title: Year}
    value: {column: change_years, title: Years gained or lost, format: .2f, reference: 0}
    series: driver
    panels: sex
    rests_on: &both_projections
      [lung_cancer, other_causes, cohort_smoking, bmi_projection, bmi_hazard, death_rates]
    sql: |
      select
          population, scenario, base_year, driver, sex, year,
          change_years, change_years_lower, change_years_upper, true as is_projected
      from marts.life_expectancy_effects
      where variant = 'main'
      order by all

  - name: effects_on_death_rates
    title: Change in death rates, by age
    caption: Ages are five-year groups, and 85 is 85 and over.
    controls: [sex, scenario, base_year, year]
    initial: {year: 2050}
    along: {column: age, title: Age}
    value: {column: death_rate_ratio, title: Rate ÷ starting year's rate, format: .3f, reference: 1}
    series: driver
    panels: sex
    rests_on: *both_projections
    sql: |
      select
          population, scenario, base_year, year, driver, sex, age,
          death_rate_ratio, death_rate_ratio_lower, death_rate_ratio_upper
      from marts.death_rate_effects
      where year % 10 = 0 and year > base_year
      order by all

  - name: effects_by_variant
    title: How much the assumptions matter
    caption: The change in life expectancy at 40 under other choices.
    kind: dots
    controls: [driver, sex, base_year, year]
    initial: {year: 2050}
    along: {column: variant}
    value: {column: change_years, title: Years gained or lost, format: .2f, reference: 0}
    series: sex
    rests_on: *both_projections
    sql: |
      select
          population, driver, base_year, year, variant, sex,
          change_years, change_years_lower, change_years_upper
      from marts.life_expectancy_effects
      where scenario = 'baseline' and year % 10 = 0 and year > base_year
      order by all

  - name: lung_cancer_rates_by_cohort
    title: Lung cancer death rates by age, for birth cohorts
    needs: Add lung cancer deaths from the WHO Mortality Database or CDC WONDER.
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
    needs: Add lung cancer deaths from the WHO Mortality Database or CDC WONDER.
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
    value: {column: share_of_peak, title: Share of the highest, format: .0%, reference: 0}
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

  - name: measured_obesity
    title: Measured obesity in each survey round
    caption: At ages 25 to 84, weighted by the population of the time.
    controls: [sex]
    along: {column: year, title: Middle of the survey round}
    value: {column: share, title: Share of adults, format: .1%, reference: 0}
    series: sex
    panels: measure
    rests_on: [bmi_projection]
    sql: |
      unpivot (
          select
              population, sex, (first_year + last_year + 1) / 2 as year,
              weighted_avg(obese_1_share + obese_2_share, population_count) as obese_share,
              weighted_avg(obese_2_share, population_count) as obese_2_share
          from marts.bmi_distributions
          where measure = 'measured' and age_start between 25 and 84
          group by all
          order by all
      ) on obese_share, obese_2_share into name measure value share
      order by all

  - name: projected_obesity
    title: Projected obesity
    caption: At ages 25 to 84, with the ages of the starting survey.
    controls: [sex, scenario, base_year]
    along: {column: year, title: Year}
    value: {column: share, title: Share of adults, format: .1%, reference: 0}
    series: sex
    panels: measure
    rests_on: [bmi_projection]
    sql: |
      select
          population, scenario, base_year, measure, sex, year, share, share_lower, share_upper,
          true as is_projected
      from marts.obesity_projection
      unpivot ((share, share_lower, share_upper) for measure in (
          (obese_share, obese_share_lower, obese_share_upper) as obese_share,
          (obese_2_share, obese_2_share_lower, obese_2_share_upper) as obese_2_share
      ))
      order by all

  - name: scenarios_by_preston
    title: The scenarios' effect on life expectancy at 40, by this method
    needs: ""
    controls: [scenario, driver, sex]
    initial: {driver: combined}
    along: {column: year, title: Year}
    value: {column: scenario_change_years, title: Years more than the baseline, format: .2f, reference: 0}
    series: scenario
    panels: sex
    rests_on: [lung_cancer, other_causes, cohort_smoking, bmi_projection, bmi_hazard, death_rates]
    sql: |
      select
          population, scenario, driver, sex, year,
          scenario_change_years, scenario_change_years_lower, scenario_change_years_upper,
          true as is_projected
      from marts.life_expectancy_effects
      where variant = 'main' and scenario != 'baseline'
      qualify base_year = max(base_year) over (partition by population, driver)
      order by all
