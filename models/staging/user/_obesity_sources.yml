sources:
  - name: user
    schema: raw
    tables:
      - name: user_bmi_distributions
        description: >
          The share of adults in each class of body mass index (BMI), by sex and age group, in one
          or more surveys. Your survey joins the others, or replaces one that has the same measure
          and first year.
        config: {meta: {key: [population, measure, first_year, sex, age_start]}}
        columns:
          - {name: population, data_type: varchar, config: {meta: {default: USA, case: upper}}}
          - {name: measure, data_type: varchar, description: "measured, or recalled_at_25.", config: {meta: {default: measured, case: lower}}}
          - {name: source, data_type: varchar, description: The survey's name.}
          - {name: first_year, data_type: integer}
          - {name: last_year, data_type: integer}
          - {name: sex, data_type: varchar, config: {meta: {case: lower}}}
          - {name: age_start, data_type: integer}
          - {name: age_end, data_type: integer, description: "The group's last age, or empty for an open group.", config: {meta: {nullable: true}}}
          - {name: normal_share, data_type: double, description: BMI below 25., config: {meta: {share: true}}}
          - {name: overweight_share, data_type: double, description: BMI from 25 to 29.9., config: {meta: {share: true}}}
          - {name: obese_1_share, data_type: double, description: BMI from 30 to 34.9., config: {meta: {share: true}}}
          - {name: obese_2_share, data_type: double, description: BMI of 35 or more., config: {meta: {share: true}}}
          - {name: effective_sample_size, data_type: double, description: The sample size divided by its design effect.}
          - {name: population_count, data_type: double, description: "People whom the row stands for, to combine age groups.", config: {meta: {optional: true}}}
          - {name: line, data_type: integer}
      - name: user_bmi_coefficients
        description: >
          Whole models of how people move between classes of body mass index (BMI), or of their risk
          of death. Each replaces the fitted model of the same name. A row that pairs a term with
          itself gives its coefficient and variance, and a row with two terms gives their
          covariance. Pairs that you leave out have none.
        config: {meta: {key: [population, model, term, other_term]}}
        columns:
          - {name: population, data_type: varchar, config: {meta: {default: USA, case: upper}}}
          - {name: model, data_type: varchar, description: A model of the obesity analysis in model_coefficients., config: {meta: {case: lower}}}
          - {name: first_year, data_type: integer, description: First year of the surveys behind the model.}
          - {name: last_year, data_type: integer, description: Last year of those surveys.}
          - {name: term, data_type: varchar, description: "One of that model's terms in model_coefficients.", config: {meta: {case: lower}}}
          - {name: other_term, data_type: varchar, description: "The same term, or another of them.", config: {meta: {case: lower}}}
          - {name: coefficient, data_type: double, description: Only where the two terms are the same., config: {meta: {nullable: true}}}
          - {name: covariance, data_type: double}
          - {name: line, data_type: integer}
