models:
  - name: bmi_distributions
    description: >
      The share of adults in each class of body mass index (BMI) in each survey. The obesity
      projection of Preston et al. starts from these. Pregnant women are left out.
    data_tests:
      - unique_key: {arguments: {columns: [population, measure, first_year, sex, age_start]}}
    columns:
      - {name: population, data_type: varchar, description: "{{ doc('population') }}"}
      - {name: measure, data_type: varchar, description: "measured at the examination, or recalled_at_25 and corrected for misreporting."}
      - {name: source, data_type: varchar, description: "The survey's name."}
      - {name: first_year, data_type: integer, description: "The survey's first year."}
      - {name: last_year, data_type: integer, description: "Its last year."}
      - {name: sex, data_type: varchar, description: "{{ doc('sex') }}"}
      - {name: age_start, data_type: integer, description: "The group's first age at the survey."}
      - {name: age_end, data_type: integer, description: "Its last age; null for an open group."}
      - {name: normal_share, data_type: double, description: "Share with a BMI below 25, underweight included."}
      - {name: overweight_share, data_type: double, description: "Share with a BMI from 25 to 29.9."}
      - {name: obese_1_share, data_type: double, description: "Share with a BMI from 30 to 34.9."}
      - {name: obese_2_share, data_type: double, description: "Share with a BMI of 35 or more."}
      - {name: effective_sample_size, data_type: double, description: "The sample size divided by the design effect."}
      - {name: population_count, data_type: double, description: "How many people in the population the row stands for. Use it as the weight when you combine rows."}
      - {name: input_origin, data_type: varchar, description: "{{ doc('input_origin') }}"}

  - name: bmi_transitions
    description: >
      The chance that someone who survives ten years is then in each class of body mass index (BMI),
      given their class, sex and age at the start.
    data_tests:
      - unique_key: {arguments: {columns: [population, transition_model, sex, age, from_class, to_class]}}
    columns:
      - {name: population, data_type: varchar, description: "{{ doc('population') }}"}
      - {name: transition_model, data_type: varchar, description: "The ordered logit in model_coefficients, named for the surveys that it was fitted to."}
      - {name: sex, data_type: varchar, description: "{{ doc('sex') }}"}
      - {name: age, data_type: integer, description: "Age at the start of the ten years."}
      - {name: from_class, data_type: varchar, description: "normal (BMI below 25), overweight (25-29.9), obese_1 (30-34.9) or obese_2 (35 and over)."}
      - {name: to_class, data_type: varchar, description: "The class ten years on."}
      - {name: probability, data_type: double, description: "The chance of that move. The chances add up to 1 over to_class."}
      - {name: probability_lower, data_type: double, description: "{{ doc('lower') }}"}
      - {name: probability_upper, data_type: double, description: "{{ doc('upper') }}"}
      - {name: standard_error, data_type: double, description: "Its design-based standard error."}

  - name: bmi_projection
    description: >
      The projected share of the living in each class of body mass index (BMI), by the method of
      Preston et al. It gives both their current class and the class that they were in at age 25.
    data_tests:
      - unique_key: {arguments: {columns: [population, scenario, measure, sex, base_year, year, age, bmi_class]}}
      - every_row:
          name: bmi_projection_holds_shares
          arguments:
            holds: >
              share between -1e-12 and 1 + 1e-12
    columns:
      - {name: population, data_type: varchar, description: "{{ doc('population') }}"}
      - {name: scenario, data_type: varchar, description: "{{ doc('paper_scenario') }}"}
      - {name: measure, data_type: varchar, description: "current for BMI in that year, or at_25 for the BMI that the same people had at age 25."}
      - {name: sex, data_type: varchar, description: "{{ doc('sex') }}"}
      - {name: base_year, data_type: integer, description: "{{ doc('base_year') }}"}
      - {name: year, data_type: integer, description: "{{ doc('year') }}"}
      - {name: age, data_type: integer, description: "First age of the five-year group, from 25 to 80."}
      - {name: bmi_class, data_type: varchar, description: "normal (BMI below 25), overweight (25-29.9), obese_1 (30-34.9) or obese_2 (35 and over). At 25 the last two are one class, obese."}
      - {name: share, data_type: double, description: "The share of the age group in the class. The shares add up to 1 over bmi_class."}
      - {name: share_lower, data_type: double, description: "{{ doc('lower') }}"}
      - {name: share_upper, data_type: double, description: "{{ doc('upper') }}"}

  - name: obesity_projection
    description: >
      The projected share of adults aged 25-84 who are obese, by the method of Preston et al. It is
      standardised to the ages of the base year's survey.
    data_tests:
      - unique_key: {arguments: {columns: [population, scenario, sex, base_year, year]}}
    columns:
      - {name: population, data_type: varchar, description: "{{ doc('population') }}"}
      - {name: scenario, data_type: varchar, description: "{{ doc('paper_scenario') }}"}
      - {name: sex, data_type: varchar, description: "{{ doc('sex') }}"}
      - {name: base_year, data_type: integer, description: "{{ doc('base_year') }}"}
      - {name: year, data_type: integer, description: "{{ doc('year') }}"}
      - {name: obese_share, data_type: double, description: "Share with a BMI of 30 or more."}
      - {name: obese_share_lower, data_type: double, description: "{{ doc('lower') }}"}
      - {name: obese_share_upper, data_type: double, description: "{{ doc('upper') }}"}
      - {name: obese_2_share, data_type: double, description: "Share with a BMI of 35 or more."}
      - {name: obese_2_share_lower, data_type: double, description: "{{ doc('lower') }}"}
      - {name: obese_2_share_upper, data_type: double, description: "{{ doc('upper') }}"}

  - name: bmi_validation
    description: >
      A check of the obesity projection. Each survey's classes of body mass index (BMI) are
      predicted from the survey of ten years before, and set beside what was measured. The sexes are
      pooled.
    data_tests:
      - unique_key: {arguments: {columns: [population, transition_model, first_year, age_start, bmi_class]}}
    columns:
      - {name: population, data_type: varchar, description: "{{ doc('population') }}"}
      - {name: transition_model, data_type: varchar, description: "The ordered logit in model_coefficients, named for the surveys that it was fitted to."}
      - {name: origin_first_year, data_type: integer, description: "First year of the survey predicted from."}
      - {name: origin_last_year, data_type: integer, description: "Its last year."}
      - {name: first_year, data_type: integer, description: "First year of the survey predicted."}
      - {name: last_year, data_type: integer, description: "Its last year."}
      - {name: is_out_of_sample, data_type: boolean, description: "Whether that survey came after all those that the transitions were fitted to."}
      - {name: age_start, data_type: integer, description: "The group's first age in the survey predicted."}
      - {name: age_end, data_type: integer, description: "Its last age."}
      - {name: bmi_class, data_type: varchar, description: "normal (BMI below 25), overweight (25-29.9), obese_1 (30-34.9) or obese_2 (35 and over)."}
      - {name: predicted_share, data_type: double, description: "Share predicted to be in the class."}
      - {name: predicted_share_lower, data_type: double, description: "{{ doc('lower') }}"}
      - {name: predicted_share_upper, data_type: double, description: "{{ doc('upper') }}"}
      - {name: measured_share, data_type: double, description: "Share measured in it."}
      - {name: measured_share_lower, data_type: double, description: "{{ doc('lower') }}"}
      - {name: measured_share_upper, data_type: double, description: "{{ doc('upper') }}"}
