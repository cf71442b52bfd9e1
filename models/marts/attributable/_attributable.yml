models:
  - name: obesity_attributable_deaths
    description: >
      The share of deaths at ages 35 to 84 that is attributable to obesity during a survey's
      follow-up, by the method of Masters et al. Each hazard model compares obese people with those
      whose body mass index (BMI) is 18.5 to 30. The sexes, races and classes include their totals,
      so filter the rows and never add them.
    data_tests:
      - unique_key: {arguments: {columns: [population, survey, hazard_model, sex, race, obesity_class]}}
      - every_row:
          name: attributable_share_is_bounded_or_explained
          arguments:
            holds: >
              if(attributable_share is null, note is not null, attributable_share < 1
              and coalesce(attributable_share between attributable_share_lower and attributable_share_upper, true))
    columns:
      - {name: population, data_type: varchar, description: "{{ doc('population') }}"}
      - {name: survey, data_type: varchar, description: "{{ doc('linked_survey') }}"}
      - {name: hazard_model, data_type: varchar, description: "{{ doc('hazard_model') }}"}
      - {name: sex, data_type: varchar, description: "{{ doc('sex') }}"}
      - {name: race, data_type: varchar, description: "{{ doc('race') }}"}
      - {name: obesity_class, data_type: varchar, description: "{{ doc('attributable_class') }}"}
      - {name: attributable_share, data_type: double, description: "{{ doc('attributable_share') }}"}
      - {name: attributable_share_lower, data_type: double, description: "{{ doc('lower') }}"}
      - {name: attributable_share_upper, data_type: double, description: "{{ doc('upper') }}"}
      - {name: standard_error, data_type: double, description: "{{ doc('attributable_standard_error') }}"}
      - {name: input_origin, data_type: varchar, description: "Where the hazard ratios came from: user_table, extracts or starter."}
      - {name: note, data_type: varchar, description: "{{ doc('fit_note') }}"}

  - name: obesity_attributable_deaths_variants
    description: >
      The shares in obesity_attributable_deaths, computed again with one assumption changed at a
      time.
    data_tests:
      - unique_key: {arguments: {columns: [population, survey, variant, hazard_model, sex, race, obesity_class]}}
    columns:
      - {name: population, data_type: varchar, description: "{{ doc('population') }}"}
      - {name: survey, data_type: varchar, description: "{{ doc('linked_survey') }}"}
      - {name: variant, data_type: varchar, description: "normal_weight_reference, observed_age_at_survey, stratified_baselines, random_effects_prevalence or observed_deaths."}
      - {name: hazard_model, data_type: varchar, description: "{{ doc('hazard_model') }}"}
      - {name: sex, data_type: varchar, description: "{{ doc('sex') }}"}
      - {name: race, data_type: varchar, description: "{{ doc('race') }}"}
      - {name: obesity_class, data_type: varchar, description: "{{ doc('attributable_class') }}"}
      - {name: attributable_share, data_type: double, description: "{{ doc('attributable_share') }}"}
      - {name: attributable_share_lower, data_type: double, description: "{{ doc('lower') }}"}
      - {name: attributable_share_upper, data_type: double, description: "{{ doc('upper') }}"}
      - {name: standard_error, data_type: double, description: "{{ doc('attributable_standard_error') }}"}
      - {name: note, data_type: varchar, description: "{{ doc('fit_note') }}"}

  - name: obesity_attributable_deaths_by_age
    description: >
      The share of deaths attributable to obesity in each birth cohort and age group, including ages
      that a cohort has yet to reach.
    data_tests:
      - unique_key: {arguments: {columns: [population, survey, hazard_model, sex, race, obesity_class, birth_cohort, age]}}
    columns:
      - {name: population, data_type: varchar, description: "{{ doc('population') }}"}
      - {name: survey, data_type: varchar, description: "{{ doc('linked_survey') }}"}
      - {name: hazard_model, data_type: varchar, description: "{{ doc('hazard_model') }}"}
      - {name: sex, data_type: varchar, description: "{{ doc('sex') }}"}
      - {name: race, data_type: varchar, description: "{{ doc('race') }}"}
      - {name: obesity_class, data_type: varchar, description: "{{ doc('attributable_class') }}"}
      - {name: birth_cohort, data_type: integer, description: "{{ doc('birth_cohort') }}"}
      - {name: age, data_type: integer, description: "{{ doc('five_year_age') }}"}
      - {name: attributable_share, data_type: double, description: "{{ doc('attributable_share') }}"}
      - {name: attributable_share_lower, data_type: double, description: "{{ doc('lower') }}"}
      - {name: attributable_share_upper, data_type: double, description: "{{ doc('upper') }}"}
      - {name: standard_error, data_type: double, description: "{{ doc('attributable_standard_error') }}"}
      - {name: prevalence, data_type: double, description: Share of the living who are in the class.}
      - {name: death_share, data_type: double, description: This cohort and age's share of the deaths. Shares averaged with it give the total.}
      - {name: is_projected, data_type: boolean, description: "True where the surveys did not see the cohort at this age, so that its prevalence is carried forward."}

  - name: obesity_attributable_deaths_by_year
    description: >
      The share of deaths at 35 to 84 that is attributable to obesity in each year, as cohorts grow
      older. The hazard ratios and the ages at death are held fixed.
    data_tests:
      - unique_key: {arguments: {columns: [population, survey, hazard_model, sex, race, obesity_class, year]}}
    columns:
      - {name: population, data_type: varchar, description: "{{ doc('population') }}"}
      - {name: survey, data_type: varchar, description: "{{ doc('linked_survey') }}"}
      - {name: hazard_model, data_type: varchar, description: "{{ doc('hazard_model') }}"}
      - {name: sex, data_type: varchar, description: "{{ doc('sex') }}"}
      - {name: race, data_type: varchar, description: "{{ doc('race') }}"}
      - {name: obesity_class, data_type: varchar, description: "{{ doc('attributable_class') }}"}
      - {name: year, data_type: integer, description: "{{ doc('year') }}"}
      - {name: attributable_share, data_type: double, description: "{{ doc('attributable_share') }}"}
      - {name: attributable_share_lower, data_type: double, description: "{{ doc('lower') }}"}
      - {name: attributable_share_upper, data_type: double, description: "{{ doc('upper') }}"}
      - {name: standard_error, data_type: double, description: "{{ doc('attributable_standard_error') }}"}
      - {name: prevalence, data_type: double, description: "Share of the living who are in the class, averaged over the ages at death."}
      - {name: standard_year, data_type: integer, description: The year whose life table gives the ages at death.}
      - {name: is_projected, data_type: boolean, description: True after the middle of the last five years that the surveys cover.}

  - name: obesity_hazard_ratios
    description: >
      The death rate of obese people at each age, as a multiple of the rate of those whose body mass
      index (BMI) is 18.5 to 30. These hazard ratios lie behind obesity_attributable_deaths.
    data_tests:
      - unique_key: {arguments: {columns: [population, survey, hazard_model, sex, race, obesity_class, age]}}
    columns:
      - {name: population, data_type: varchar, description: "{{ doc('population') }}"}
      - {name: survey, data_type: varchar, description: "{{ doc('linked_survey') }}"}
      - {name: hazard_model, data_type: varchar, description: "{{ doc('hazard_model') }}"}
      - {name: sex, data_type: varchar, description: "{{ doc('sex') }}"}
      - {name: race, data_type: varchar, description: "{{ doc('race') }}"}
      - {name: obesity_class, data_type: varchar, description: obese_1 (BMI 30 to 35) or obese_2 (35 and over).}
      - {name: age, data_type: integer, description: "{{ doc('five_year_age') }}"}
      - {name: hazard_ratio, data_type: double, description: "{{ doc('obesity_hazard_ratio') }}"}
      - {name: hazard_ratio_lower, data_type: double, description: "{{ doc('lower') }}"}
      - {name: hazard_ratio_upper, data_type: double, description: "{{ doc('upper') }}"}
      - {name: age_at_survey, data_type: double, description: "{{ doc('age_at_survey') }}"}
      - {name: first_pooled_age, data_type: integer, description: "{{ doc('first_pooled_age') }}"}
      - {name: last_pooled_age, data_type: integer, description: Last age of that span.}
      - {name: death_count, data_type: integer, description: Sampled deaths in this class and age group.}
      - {name: input_origin, data_type: varchar, description: "{{ doc('input_origin') }}"}
      - {name: note, data_type: varchar, description: "{{ doc('fit_note') }}"}

  - name: obesity_hazard_ratio_variants
    description: >
      The ratios in obesity_hazard_ratios, fitted again under each of the checks that Masters et al.
      made. The mart is empty until a survey with linked deaths is loaded.
    data_tests:
      - unique_key: {arguments: {columns: [population, survey, variant, hazard_model, sex, race, obesity_class, age]}}
    columns:
      - {name: population, data_type: varchar, description: "{{ doc('population') }}"}
      - {name: survey, data_type: varchar, description: "{{ doc('linked_survey') }}"}
      - {name: variant, data_type: varchar, description: "normal_weight_reference, observed_age_at_survey, stratified_baselines, or a band of age at survey such as surveyed_at_55_57."}
      - {name: hazard_model, data_type: varchar, description: "{{ doc('hazard_model') }}"}
      - {name: sex, data_type: varchar, description: "{{ doc('sex') }}"}
      - {name: race, data_type: varchar, description: "{{ doc('race') }}"}
      - {name: obesity_class, data_type: varchar, description: "obese_1, obese_2 or, against normal weight, overweight."}
      - {name: age, data_type: integer, description: "{{ doc('five_year_age') }}"}
      - {name: hazard_ratio, data_type: double, description: "{{ doc('obesity_hazard_ratio') }}"}
      - {name: hazard_ratio_lower, data_type: double, description: "{{ doc('lower') }}"}
      - {name: hazard_ratio_upper, data_type: double, description: "{{ doc('upper') }}"}
      - {name: age_at_survey, data_type: double, description: "{{ doc('age_at_survey') }}"}
      - {name: first_pooled_age, data_type: integer, description: "{{ doc('first_pooled_age') }}"}
      - {name: last_pooled_age, data_type: integer, description: Last age of that span.}
      - {name: death_count, data_type: integer, description: Sampled deaths in this class and age group.}
      - {name: note, data_type: varchar, description: "{{ doc('fit_note') }}"}

  - name: obesity_age_period_cohort
    description: >
      The share of people who are overweight or in each class of obesity, fitted by age, period and
      cohort to the sample behind obesity_attributable_deaths. A model that could not be fitted has
      one row, with a note.
    data_tests:
      - unique_key: {arguments: {columns: [population, survey, prevalence_model, sex, race, obesity_class, year, birth_cohort, age]}}
    columns:
      - {name: population, data_type: varchar, description: "{{ doc('population') }}"}
      - {name: survey, data_type: varchar, description: "{{ doc('linked_survey') }}"}
      - {name: prevalence_model, data_type: varchar, description: fixed_effects or random_effects.}
      - {name: sex, data_type: varchar, description: "{{ doc('sex') }}"}
      - {name: race, data_type: varchar, description: "{{ doc('race') }}"}
      - {name: obesity_class, data_type: varchar, description: "overweight (BMI 25 to 30), obese_1 or obese_2."}
      - {name: year, data_type: integer, description: "Survey year, or the first year of an NHANES cycle."}
      - {name: birth_cohort, data_type: integer, description: "{{ doc('birth_cohort') }}"}
      - {name: age, data_type: integer, description: "{{ doc('five_year_age') }}"}
      - {name: prevalence, data_type: double, description: "The model's prevalence, averaged over the people in the cell."}
      - {name: prevalence_lower, data_type: double, description: "{{ doc('lower') }}"}
      - {name: prevalence_upper, data_type: double, description: "{{ doc('upper') }}"}
      - {name: observed_prevalence, data_type: double, description: "Their weighted prevalence, with no model."}
      - {name: sample_size, data_type: integer, description: People in the cell.}
      - {name: note, data_type: varchar, description: "{{ doc('fit_note') }}"}

  - name: obesity_attributable_sample
    description: >
      A description of the people behind obesity_attributable_deaths, as in Table 1 of Masters et
      al. The means use the survey's weights.
    data_tests:
      - unique_key: {arguments: {columns: [population, survey, sex, race, characteristic]}}
    columns:
      - {name: population, data_type: varchar, description: "{{ doc('population') }}"}
      - {name: survey, data_type: varchar, description: "{{ doc('linked_survey') }}"}
      - {name: sex, data_type: varchar, description: "{{ doc('sex') }}"}
      - {name: race, data_type: varchar, description: "{{ doc('race') }}"}
      - {name: characteristic, data_type: varchar, description: "A quantity such as age_at_survey, or a category and its level, such as education_college."}
      - {name: mean, data_type: double, description: "The mean, or for a level the share of people."}
      - {name: standard_deviation, data_type: double, description: The standard deviation among people.}
      - {name: sample_size, data_type: integer, description: People in the group.}

  - name: obesity_attributable_exclusions
    description: >
      How many people each exclusion removes from the attributable deaths sample. Each person counts
      under the first that applies.
    data_tests:
      - unique_key: {arguments: {columns: [population, survey, sex, race, step]}}
    columns:
      - {name: population, data_type: varchar, description: "{{ doc('population') }}"}
      - {name: survey, data_type: varchar, description: "{{ doc('linked_survey') }}"}
      - {name: sex, data_type: varchar, description: "{{ doc('sex') }}"}
      - {name: race, data_type: varchar, description: "{{ doc('race') }}"}
      - {name: step, data_type: integer, description: The order in which exclusions apply.}
      - {name: exclusion, data_type: varchar, description: Who is removed.}
      - {name: removed_count, data_type: integer, description: People removed at this step.}
      - {name: remaining_count, data_type: integer, description: People left after it.}

  - name: reported_bmi_corrections
    description: >
      The equations that turn body mass index (BMI) from reported height and weight into an estimate
      of measured BMI. Where the National Health and Nutrition Examination Survey (NHANES) is
      loaded, it also shows obesity before and after the correction.
    data_tests:
      - unique_key: {arguments: {columns: [population, sex, race, age]}}
    columns:
      - {name: population, data_type: varchar, description: "{{ doc('population') }}"}
      - {name: sex, data_type: varchar, description: "{{ doc('sex') }}"}
      - {name: race, data_type: varchar, description: "black or white, both non-Hispanic, or other."}
      - {name: age, data_type: integer, description: First age of the 15-year group.}
      - {name: intercept, data_type: double, description: Log corrected BMI is intercept + slope x log reported BMI.}
      - {name: slope, data_type: double, description: The multiplier of log reported BMI in that equation.}
      - {name: reported_obesity, data_type: double, description: Share with a reported BMI of 30 or more.}
      - {name: corrected_obesity, data_type: double, description: The same share after correction.}
      - {name: measured_obesity, data_type: double, description: The same share by measurement.}
      - {name: input_origin, data_type: varchar, description: "{{ doc('input_origin') }}"}
