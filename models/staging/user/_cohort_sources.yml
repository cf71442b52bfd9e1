sources:
  - name: user
    schema: raw
    tables:
      - name: user_obesity_prevalence
        description: >
          Obesity by sex and age group. It adds to the surveys' series, and takes the place of
          rows with the same source and year.
        config: {meta: {key: [population, source, first_year, last_year, sex, age_start]}}
        columns:
          - {name: population, data_type: varchar, config: {meta: {default: USA, case: upper}}}
          - {name: source, data_type: varchar, description: The survey's name.}
          - {name: first_year, data_type: integer}
          - {name: last_year, data_type: integer}
          - {name: sex, data_type: varchar, config: {meta: {case: lower}}}
          - {name: age_start, data_type: integer}
          - {name: age_end, data_type: integer, description: "The group's last age, inclusive."}
          - {name: obesity_prevalence, data_type: double, description: Share with a BMI of 30 or more., config: {meta: {share: true}}}
          - {name: sample_size, data_type: double}
          - {name: is_self_reported, data_type: boolean, config: {meta: {default: false}}}
          - {name: line, data_type: integer}
      - name: user_cohort_histories
        description: The two cohort covariates themselves, in place of any that would be fitted.
        config: {meta: {key: [population, sex, birth_cohort]}}
        columns:
          - {name: population, data_type: varchar, config: {meta: {default: USA, case: upper}}}
          - {name: sex, data_type: varchar, config: {meta: {case: lower}}}
          - {name: birth_cohort, data_type: integer, description: "First year of the five: 1935, 1940 and so on."}
          - {name: years_smoked_before_40, data_type: double}
          - {name: obesity_at_40, data_type: double, config: {meta: {share: true}}}
          - {name: line, data_type: integer}
      - name: user_smoking_rates
        description: Yearly probabilities of starting and quitting at ages 0 to 39, which scenarios shift.
        config: {meta: {key: [population, sex, birth_cohort, age]}}
        columns:
          - {name: population, data_type: varchar, config: {meta: {default: USA, case: upper}}}
          - {name: sex, data_type: varchar, config: {meta: {case: lower}}}
          - {name: birth_cohort, data_type: integer, description: First year of the five.}
          - {name: age, data_type: integer}
          - {name: initiation_rate, data_type: double, config: {meta: {share: true}}}
          - {name: cessation_rate, data_type: double, config: {meta: {share: true}}}
          - {name: line, data_type: integer}
