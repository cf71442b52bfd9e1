models:
  - name: smoking_death_rates
    description: >
      Death rates from lung cancer and from all causes, if nothing but each cohort's smoking changed
      after the base year, by the method of Preston et al. They isolate one cause of change, and are
      not a forecast of mortality.
    data_tests:
      - unique_key: {arguments: {columns: [population, scenario, sex, base_year, year, age]}}
      - every_row:
          name: lung_cancer_is_part_of_all_causes
          arguments:
            holds: lung_cancer_rate > 0 and lung_cancer_rate < death_rate
    columns:
      - {name: population, data_type: varchar, description: "{{ doc('population') }}"}
      - {name: scenario, data_type: varchar, description: "{{ doc('paper_scenario') }}"}
      - {name: sex, data_type: varchar, description: "{{ doc('sex') }}"}
      - {name: base_year, data_type: integer, description: "{{ doc('base_year') }}"}
      - {name: year, data_type: integer, description: "{{ doc('year') }}"}
      - {name: age, data_type: integer, description: "{{ doc('age_group_to_85') }}"}
      - {name: lung_cancer_rate, data_type: double, description: Lung cancer deaths per person-year.}
      - {name: lung_cancer_rate_lower, data_type: double, description: "{{ doc('lower') }}"}
      - {name: lung_cancer_rate_upper, data_type: double, description: "{{ doc('upper') }}"}
      - {name: death_rate, data_type: double, description: Deaths from all causes per person-year.}
      - {name: death_rate_lower, data_type: double, description: "{{ doc('lower') }}"}
      - {name: death_rate_upper, data_type: double, description: "{{ doc('upper') }}"}
      - {name: death_rate_ratio, data_type: double, description: The all-cause rate over that of the base year.}
      - {name: death_rate_ratio_lower, data_type: double, description: "{{ doc('lower') }}"}
      - {name: death_rate_ratio_upper, data_type: double, description: "{{ doc('upper') }}"}

  - name: smoking_survival
    description: >
      The chance of surviving from 50 to 85 in each year's life table, if nothing but cohort smoking
      changed after the base year.
    data_tests:
      - unique_key: {arguments: {columns: [population, scenario, sex, base_year, year]}}
      - every_row:
          name: survival_is_a_probability
          arguments:
            holds: survival between 0 and 1
    columns:
      - {name: population, data_type: varchar, description: "{{ doc('population') }}"}
      - {name: scenario, data_type: varchar, description: "{{ doc('paper_scenario') }}"}
      - {name: sex, data_type: varchar, description: "{{ doc('sex') }}"}
      - {name: base_year, data_type: integer, description: "{{ doc('base_year') }}"}
      - {name: year, data_type: integer, description: "{{ doc('year') }}"}
      - {name: survival, data_type: double, description: The probability that someone aged 50 reaches 85.}
      - {name: survival_lower, data_type: double, description: "{{ doc('lower') }}"}
      - {name: survival_upper, data_type: double, description: "{{ doc('upper') }}"}
      - {name: relative_change, data_type: double, description: "Its change since the base year, as a share of its value then."}
      - {name: relative_change_lower, data_type: double, description: "{{ doc('lower') }}"}
      - {name: relative_change_upper, data_type: double, description: "{{ doc('upper') }}"}

  - name: lung_cancer_holdout
    description: >
      How well the smoking analysis predicts lung cancer death rates at ages 50-84 when it is fitted
      only to deaths through 1999. An error is the observed rate less the predicted one, as a share
      of the observed rate.
    data_tests:
      - unique_key: {arguments: {columns: [population, method, sex, first_year]}}
    columns:
      - {name: population, data_type: varchar, description: "{{ doc('population') }}"}
      - {name: method, data_type: varchar, description: "main (the rates of 1999, moved by cohort smoking), model_rates (the smoking model's own rates, as in Cao's dissertation), cohort_effects (a model with a term for each cohort), or no_change (the rates of 1995-99)."}
      - {name: sex, data_type: varchar, description: "{{ doc('sex') }}"}
      - {name: first_year, data_type: integer, description: First year of the period that was predicted.}
      - {name: last_year, data_type: integer, description: Its last year.}
      - {name: mean_error, data_type: double, description: The mean over the seven age groups. Below zero is an overprediction.}
      - {name: mean_absolute_error, data_type: double, description: The mean over those groups of the error without its sign.}
      - {name: input_origin, data_type: varchar, description: "{{ doc('input_origin') }}"}

  - name: observed_lung_cancer_rates
    description: >
      Lung cancer death rates as the loaded files give them, before any smoothing. The starter
      tables have none.
    data_tests:
      - unique_key: {arguments: {columns: [population, sex, year, age]}}
    columns:
      - {name: population, data_type: varchar, description: "{{ doc('population') }}"}
      - {name: sex, data_type: varchar, description: "{{ doc('sex') }}"}
      - {name: year, data_type: integer, description: "{{ doc('year') }}"}
      - {name: age, data_type: integer, description: "{{ doc('age_group_to_85') }}"}
      - {name: birth_cohort, data_type: integer, description: "{{ doc('birth_cohort') }}"}
      - {name: lung_cancer_rate, data_type: double, description: "Deaths per person-year."}
