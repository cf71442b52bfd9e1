sources:
  - name: user
    schema: raw
    tables:
      - name: user_health_prevalence
        description: >
          The share in poor health by sex, age and year. It takes the place of the measure that it
          names, or adds a new one.
        config: {meta: {key: [population, health_measure, sex, first_year, age_start]}}
        columns:
          - {name: population, data_type: varchar, config: {meta: {default: USA, case: upper}}}
          - {name: health_measure, data_type: varchar, description: "A measure in the marts, such as activity_limitation or self_rated_health, or a new name.", config: {meta: {case: lower, known: &measures [acs_disability, activity_limitation, brfss_self_rated_health, nhanes_activity_limitation, nhanes_self_rated_health, self_rated_health]}}}
          - {name: sex, data_type: varchar, config: {meta: {case: lower}}}
          - {name: first_year, data_type: integer}
          - {name: last_year, data_type: integer}
          - {name: age_start, data_type: integer}
          - {name: age_end, data_type: integer, description: "The group's last age, inclusive; empty if it is open.", config: {meta: {nullable: true}}}
          - {name: prevalence, data_type: double, config: {meta: {share: true}}}
          - {name: standard_error, data_type: double, description: Give this or a sample size., config: {meta: {optional: true, share: true}}}
          - {name: sample_size, data_type: integer, config: {meta: {optional: true}}}
          - {name: effective_sample_size, data_type: double, description: "Kish's: the weights' sum squared, over their sum of squares.", config: {meta: {optional: true}}}
          - {name: questionnaire_year, data_type: integer, description: "Declares a break in the series: the first year of the questionnaire or method that the round used. Earlier rounds may leave it empty.", config: {meta: {optional: true}}}
          - {name: line, data_type: integer}
      - name: user_health_hazard_ratios
        description: The death rate of the unhealthy over that of the healthy.
        config: {meta: {key: [population, health_measure, sex], only_for_papers: true}}
        columns:
          - {name: population, data_type: varchar, config: {meta: {default: USA, case: upper}}}
          - {name: health_measure, data_type: varchar, description: "A measure in the marts, or in your health_prevalence table.", config: {meta: {case: lower, known: *measures}}}
          - {name: sex, data_type: varchar, config: {meta: {case: lower}}}
          - {name: hazard_ratio, data_type: double}
          - {name: log_standard_error, data_type: double, description: Standard error of its logarithm., config: {meta: {default: 0}}}
          - {name: line, data_type: integer}
      - name: user_institutional_population
        description: People in institutions, whom NHIS leaves out, for the sensitivity analysis.
        config: {meta: {key: [population, sex, year, age_start], only_for_papers: true}}
        columns:
          - {name: population, data_type: varchar, config: {meta: {default: USA, case: upper}}}
          - {name: sex, data_type: varchar, config: {meta: {case: lower}}}
          - {name: year, data_type: integer}
          - {name: age_start, data_type: integer}
          - {name: age_end, data_type: integer, description: "The group's last age, inclusive."}
          - {name: institutional_share, data_type: double, description: Share of the population., config: {meta: {share: true}}}
          - {name: disability_prevalence, data_type: double, description: Share of those in institutions., config: {meta: {share: true}}}
          - {name: line, data_type: integer}
