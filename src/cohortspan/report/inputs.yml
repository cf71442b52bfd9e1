# What figures rest on. Each entry picks rows of marts.analysis_status.
death_rates:
  name: death rates
  source: Human Mortality Database
  analysis: life_expectancy
  parts: death_rates
mortality_model:
  name: model
  analysis: life_expectancy
  part_column: model
cohort_smoking:
  name: cohort smoking
  source: CISNET or survey recall
  analysis: cohort_histories
  parts: smoking
  unused_by: [null, observed, no_change, lee_carter, poisson_lee_carter, age_period_cohort, obesity]
cohort_obesity:
  name: cohort obesity
  source: NHANES, NHIS
  analysis: cohort_histories
  parts: obesity
  unused_by: [null, observed, no_change, lee_carter, poisson_lee_carter, age_period_cohort, smoking]
health_survey:
  name: health measure
  analysis: health_expectancy
  part_column: health_measure
  is_always_noted: true
lung_cancer:
  name: lung cancer deaths
  source: WHO or CDC WONDER
  analysis: smoking
  parts: lung_cancer_model|lung_cancer_rates
other_causes:
  name: smoking's effect on other causes
  analysis: smoking
  parts: translation_factors
bmi_projection:
  name: BMI
  source: NHANES
  analysis: obesity
  parts: projection
bmi_hazard:
  name: risk of death by BMI
  source: NHANES
  analysis: obesity
  parts: hazard
smoking_by_bmi:
  name: smoking by BMI
  analysis: quality_adjusted
  parts: smoking_bmi_shares
group_hazards:
  name: risk of death by smoking and BMI
  analysis: quality_adjusted
  parts: hazard_ratios
utilities:
  name: quality of life
  source: MEPS
  analysis: quality_adjusted
  parts: utility_.*
scenario:
  name: scenario
  analysis: scenarios
  part_column: scenario
linked_survey:
  name: linked deaths of
  analysis: obesity_attributable_deaths
  part_column: survey
panel:
  name: panel
  analysis: weight_change
  part_column: panel
  is_always_noted: true
trustees:
  name: the Social Security Trustees' life tables
  analysis: trustees_comparison
backtests:
  name: backtests
  analysis: forecast_backtests
