# Each colour has one meaning, in every chart. Labels and markers tell apart the series that share
# one, so no chart needs colour vision. A scenario takes the colour of the risks that it changes.
main:
  meaning: The main series, observed and then forecast
  shades: ["#1c2430"]
  series:
    sex: [both]
    measure: [remaining_years]
    model: [observed]
    figure: [observed, computed, period]
    driver: [total]
    estimator: [marginal_structural]
healthy:
  meaning: Good health
  shades: ["#00805a"]
  series: {measure: [healthy_years], driver: [health]}
women:
  meaning: Women
  shades: ["#d1410c"]
  series: {sex: [female]}
men:
  meaning: Men
  shades: ["#1468c0"]
  series: {sex: [male]}
smoking:
  meaning: Smoking
  shades: ["#9a6f00"]
  series: {driver: [smoking], model: [smoking], quantity: [Years smoked]}
obesity:
  meaning: Obesity
  shades: ["#b8338a"]
  series: {driver: [obesity], model: [obesity], obesity_class: [all]}
weight:
  meaning: Classes of body mass index (BMI), from light to heavy
  shades: ["#cf7bb0", "#5e1246"]
  series:
    bmi_class: [normal, overweight, obese_1, obese_2]
    baseline_class: [underweight, normal, overweight, obese_1, obese_2]
    obesity_class: [overweight, obese_1, obese_2]
smoking_and_obesity:
  meaning: Smoking and obesity together
  shades: ["#6345b5"]
  series: {driver: [combined], model: [smoking_obesity, smoking_obesity_interaction]}
# Any series that is named by a number.
ordered:
  meaning: Ages, birth cohorts and past forecasts, from first to last
  shades: ["#36a0b5", "#08414f"]
  series: {figure: [forecast, cohort]}
# Any series that is not listed, unless it is the default model, the headline measure or the chosen
# population.
comparison:
  meaning: What the main series is compared with
  shades: ["#727c8a"]
