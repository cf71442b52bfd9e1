sources:
  - name: user
    schema: raw
    tables:
      - name: user_relative_risks
        description: >
          The risks behind every scenario. Your rows replace ours for each risk, outcome and sex
          that they name. Logs run in straight lines between your ages, and stay level beyond them.
        config: {meta: {key: [population, risk, outcome, sex, age]}}
        columns:
          - {name: population, data_type: varchar, config: {meta: {default: USA, case: upper}}}
          - {name: risk, data_type: varchar, description: "smoking (a current against a never smoker), or bmi (each 5 units above 25).", config: {meta: {case: lower}}}
          - {name: outcome, data_type: varchar, description: "death (a hazard ratio), or poor_health (a ratio of prevalences).", config: {meta: {case: lower}}}
          - {name: sex, data_type: varchar, config: {meta: {case: lower}}}
          - {name: age, data_type: integer}
          - {name: relative_risk, data_type: double}
          - {name: log_standard_error, data_type: double, description: The standard error of its log. Without it the risk counts as exact., config: {meta: {optional: true}}}
          - {name: line, data_type: integer}
      - name: user_smoking_prevalence
        description: >
          Current and former smokers by sex and age group in one or more surveys, for risk_factors.
          A survey adds to the others, and takes the place of one with the same source and first
          year. Where there is a source named NHIS, the projection keeps to its level.
        config: {meta: {key: [population, source, first_year, sex, age_start]}}
        columns:
          - {name: population, data_type: varchar, config: {meta: {default: USA, case: upper}}}
          - {name: source, data_type: varchar, description: The survey's name.}
          - {name: first_year, data_type: integer}
          - {name: last_year, data_type: integer}
          - {name: sex, data_type: varchar, config: {meta: {case: lower}}}
          - {name: age_start, data_type: integer}
          - {name: age_end, data_type: integer, description: "The group's last age, or empty for an open group.", config: {meta: {nullable: true}}}
          - {name: current_smoker_share, data_type: double, config: {meta: {share: true}}}
          - {name: former_smoker_share, data_type: double, config: {meta: {share: true}}}
          - {name: effective_sample_size, data_type: double, description: The sample size divided by its design effect.}
          - {name: line, data_type: integer}
