# What figures rest on. Each entry picks rows of marts.analysis_status.
death_rates:
  name: Death rates
  source: Human Mortality Database
  analysis: life_expectancy
  parts: death_rates
  sql: |
    select
        population,
        concat(
            if(max(kind) = 'state', 'US Mortality DataBase', 'Human Mortality Database'),
            ', smoothed from ' || min(year) filter (is_graduated)
        ) as source
    from marts.observed_death_rates
    left join marts.population_names using (population)
    group by population
    order by population
  earlier_sql: ""
cohort_smoking:
  name: Smoking
  sql: |
    select distinct population, if(source = 'cisnet', 'CISNET', 'survey recall') as source
    from marts.cohort_histories
    where is_default
    order by all
  analysis: cohort_histories
  parts: smoking
  unused_by: [null, observed, no_change, lee_carter, poisson_lee_carter, age_period_cohort, obesity]
cohort_obesity:
  name: Obesity
  source: NHANES, NHIS
  analysis: cohort_histories
  parts: obesity
  unused_by: [null, observed, no_change, lee_carter, poisson_lee_carter, age_period_cohort, smoking]
health_survey:
  analysis: healthy_life_expectancy
  part_column: health_measure
multistate_survey:
  analysis: health_expectancy
  part_column: health_measure
surveyed_smoking:
  name: Smoking
  analysis: risk_factors
  parts: smoking
  sql: |
    select population, regexp_extract(note, '^Fitted to (.*?), \d', 1) as source
    from marts.analysis_status
    where analysis = 'risk_factors' and part = 'smoking'
    order by all
surveyed_bmi:
  name: BMI
  source: NHANES
  analysis: risk_factors
  parts: bmi
lung_cancer:
  name: Lung cancer deaths
  source: WHO or CDC WONDER
  analysis: smoking
  parts: lung_cancer_model|lung_cancer_rates
other_causes:
  name: Smoking's effect on other causes
  analysis: smoking
  parts: translation_factors
bmi_projection:
  name: BMI
  source: NHANES
  analysis: obesity
  parts: projection
bmi_hazard:
  name: Risk of death by BMI
  source: NHANES
  analysis: obesity
  parts: hazard
smoking_by_bmi:
  name: Smoking by BMI
  source: NHANES
  analysis: quality_adjusted
  parts: smoking_bmi_shares
group_hazards:
  name: Risk of death by smoking and BMI
  analysis: quality_adjusted
  parts: hazard_ratios
utilities:
  name: Quality of life
  source: MEPS
  analysis: quality_adjusted
  parts: utility_.*
linked_survey:
  analysis: obesity_attributable_deaths
  part_column: survey
panel:
  analysis: weight_change
  part_column: panel
