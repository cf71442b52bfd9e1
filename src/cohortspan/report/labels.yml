# A column that is not listed is called by its name, and a value that is not listed is shown as it is.
columns:
  age_group_start: Ages from
  base_year: From year
  baseline_class: BMI at entry
  birth_cohort: Born
  bmi_class: BMI
  check_name: Check
  computed: Ours
  coverage_80: Within 80% interval
  coverage_95: Within 95% interval
  input_origin: Data from
  interval_score_95: 95% interval score
  healthy_at_65: Healthy years at 65
  healthy_at_birth: Healthy years at birth
  is_projected: Forecast
  is_used: Used
  life_at_65: Life expectancy at 65
  life_at_birth: Life expectancy at birth
  mean_absolute_error: Average miss
  mean_bmi: Mean BMI
  obesity_class: Class
  origin_year: Forecast from
  origins: Forecasts made
  quantity: Figure
  sha256: SHA-256
  source_table: Table
  survey_healthy_years: The survey's own figure
  survey_years: The survey's own figure
  unused_because: Why not

values:
  sex: {female: Women, male: Men, both: Both sexes}
  model:
    observed: Observed
    ours: Our forecast
    combination: Combination
    lee_carter: Lee-Carter
    smoking: Smoking
    obesity: Obesity
    smoking_obesity: Smoking and obesity
    smoking_obesity_interaction: Smoking × obesity
    poisson_lee_carter: Poisson Lee-Carter
    age_period_cohort: Age-period-cohort
    prevalence_trend: Prevalence trend
    last_prevalence: Last survey, with forecast deaths
    no_change: No change
  # The release's own populations and scenarios are added to these.
  population: {}
  scenario: {baseline: Baseline}
  scenario_description: {}
  quantity:
    healthy_life_expectancy_at_65: Healthy life expectancy at 65
    healthy_life_expectancy_at_0: Healthy life expectancy at birth
    life_expectancy_at_0: Life expectancy at birth
    life_expectancy_at_65: Life expectancy at 65
  measure:
    healthy_years: Healthy life expectancy
    remaining_years: Life expectancy
    life_expectancy_at_0: Life expectancy at birth
    life_expectancy_at_40: Life expectancy at 40
    life_expectancy_at_65: Life expectancy at 65
    healthy_life_expectancy_at_65: Healthy life expectancy at 65
    multistate_healthy_years: Healthy years {span}
    multistate_unhealthy_years: Unhealthy years {span}
    multistate_total_years: Years lived {span}
    partial_years: Years lived {span}
    current_smoker_share: Smoking
    obesity_share: Obesity
    change_years: Life expectancy
    change_quality_adjusted_years: Quality-adjusted life expectancy
    obese_share: BMI 30 and over
    obese_2_share: BMI 35 and over
  health_measure:
    activity_limitation: Activity limitation (NHIS)
    self_rated_health: Self-rated health (NHIS)
    brfss_self_rated_health: Self-rated health (BRFSS)
    acs_disability: Disability (ACS)
    nhanes_activity_limitation: Activity limitation (NHANES)
    nhanes_self_rated_health: Self-rated health (NHANES)
  simpler_method:
    no_change: Assuming no change
    last_prevalence: Forecasting only deaths
    lee_carter: The standard Lee-Carter method
  good_health:
    activity_limitation: >-
      Good health means reporting no limitation of activity to the National Health Interview Survey
      (NHIS).
    self_rated_health: >-
      Good health means rating one's own health as good or better in the National Health Interview
      Survey (NHIS).
    brfss_self_rated_health: >-
      Good health means rating one's own health as good or better in the Behavioral Risk Factor
      Surveillance System (BRFSS).
    acs_disability: Good health means reporting no disability to the American Community Survey (ACS).
    nhanes_activity_limitation: >-
      Good health means reporting no limitation of activity to the National Health and Nutrition
      Examination Survey (NHANES).
    nhanes_self_rated_health: >-
      Good health means rating one's own health as good or better in the National Health and
      Nutrition Examination Survey (NHANES).
    "*": Health is judged by the supplied measure “{}”.
  source: {cisnet: CISNET, survey_recall: Survey recall, user_table: Supplied table}
  transition:
    onset: Onset of poor health
    healthy_death: Death in good health
    unhealthy_death: Death in poor health
  outcome:
    death: Death from all causes
    onset: Onset of poor health
    healthy_death: Death in good health
  driver:
    smoking: Smoking
    obesity: Obesity
    combined: Both together
    trend: All else
    deaths: Longer life
    health: Better health
    total: Whole change
  variant:
    main: Main estimate
    all_cohorts: Fitted on all cohorts
    fitted_to_2009: Fitted to 2009
    model_rates: From the model's rates
    published_elasticity: Published smoking coefficient
    us_states: Factors from US states
    measured_age_25: Measured BMI at 25
    no_growth_in_young: No rise among the young
    unadjusted: Unadjusted risks
    without_age_25: Without BMI at 25
    published_coefficients: Published risks
    published_unadjusted: Published, unadjusted risks
    published_without_age_25: Published risks without BMI at 25
    never_diagnosed: Never diagnosed
    always_in_good_health: Always in good health
    never_smokers: Never-smokers
    no_early_deaths: No early deaths
    quadratic_bmi: Quadratic BMI
    bmi_units: Change in BMI units
    latest_change_only: Latest change only
  survey: {nhis: NHIS, nhanes: NHANES}
  race: {all: Everyone, black: Non-Hispanic Black, white: Non-Hispanic white}
  hazard_model:
    cox_proportional: Cox, one ratio
    cox_age_groups: Cox, by age group
    cox_age_at_survey: Cox, by age at survey
    royston_parmar: Royston-Parmar
  prevalence_model: {fixed_effects: Fixed effects, random_effects: Random effects}
  obesity_class:
    all: BMI 30 and over
    obese_1: BMI 30 to 35
    obese_2: BMI 35 and over
    overweight: BMI 25 to 30
  bmi_class:
    normal: BMI 18.5 to 25
    overweight: BMI 25 to 30
    obese_1: BMI 30 to 35
    obese_2: BMI 35 and over
  smoking_status:
    never: Never smoked
    former_10_years_or_more: Quit 10 or more years ago
    former_under_10_years: Quit under 10 years ago
    current: Smokes
  panel: {rand_hrs: RAND HRS}
  estimator: {marginal_structural: Marginal structural model, cox: Cox regression}
  specification:
    health_conditions: "Model 4: adds health conditions"
    health_behaviors: "Model 3: adds health behaviours"
    sociodemographic: "Model 2: adds background"
    weight_only: "Model 1: weight only"
  sample:
    all: Everyone
    ever_smokers: Ever-smokers
    never_smokers: Never-smokers
    baseline_underweight: Underweight at entry
    baseline_normal: Normal weight at entry
    baseline_overweight: Overweight at entry
    baseline_obese_1: BMI 30 to 35 at entry
    baseline_obese_2: BMI 35 and over at entry
  term:
    large_loss: Large loss
    small_loss: Small loss
    small_gain: Small gain
    large_gain: Large gain
    underweight: Underweight at entry
    overweight: Overweight at entry
    obese_1: BMI 30 to 35 at entry
    obese_2: BMI 35 and over at entry
    level: Level, a(x)
    sensitivity: Sensitivity to the index, b(x)
  baseline_class:
    underweight: Under 18.5
    normal: 18.5 to 25
    overweight: 25 to 30
    obese_1: 30 to 35
    obese_2: 35 and over
  figure:
    observed: Observed
    forecast: Past forecasts
    computed: Ours
    published: Published
    period: Period
    cohort: Cohort
  origins: {all: In any year, later: Later, design: Earlier}
  status: {flagged: Flagged, passed: Passed, complete: Complete, partial: Partial, not_run: Not run}
  stage: {extract: Files, model: Modelling, test: Tests}
  input_origin:
    starter: Starter tables
    extracts: Extracts
    user_table: Supplied table
    published: Published figures
