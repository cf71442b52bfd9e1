sources:
  - name: user
    schema: raw
    tables:
      - name: user_bmi_correction
        description: >
          Equations that turn reported body mass index (BMI) into measured BMI, for the analysis of
          deaths attributable to obesity. Log measured BMI is the intercept plus the slope times log
          reported BMI.
        config: {meta: {key: [population, sex, race, age], only_for_papers: true}}
        columns:
          - {name: population, data_type: varchar, config: {meta: {default: USA, case: upper}}}
          - {name: sex, data_type: varchar, config: {meta: {case: lower}}}
          - {name: race, data_type: varchar, description: "black, white or other.", config: {meta: {case: lower}}}
          - {name: age, data_type: integer, description: "First age of the group: 25, 40, 55 or 70."}
          - {name: intercept, data_type: double}
          - {name: slope, data_type: double}
          - {name: line, data_type: integer}

      - name: user_attributable_hazards
        description: >
          Hazard ratios of death for each class of obesity, against a body mass index (BMI) of 18.5
          to 30, for the analysis of deaths attributable to obesity. Give every five-year age group
          from 35 to 84.
        config: {meta: {key: [population, survey, hazard_model, sex, race, obesity_class, age], takes_both_sexes: true, stands_alone: true, only_for_papers: true}}
        columns:
          - {name: population, data_type: varchar, config: {meta: {default: USA, case: upper}}}
          - {name: survey, data_type: varchar, description: The survey whose prevalence and deaths they apply to., config: {meta: {default: nhanes, case: lower, known: [nhanes, nhis]}}}
          - {name: hazard_model, data_type: varchar, description: A name of your own., config: {meta: {default: user, case: lower, known: []}}}
          - {name: sex, data_type: varchar, config: {meta: {case: lower}}}
          - {name: race, data_type: varchar, config: {meta: {default: all, case: lower}}}
          - {name: obesity_class, data_type: varchar, description: obese_1 or obese_2., config: {meta: {case: lower}}}
          - {name: age, data_type: integer, description: First age of the five-year group., config: {meta: {group_years: 5}}}
          - {name: hazard_ratio, data_type: double}
          - {name: log_standard_error, data_type: double, description: Standard error of the ratio's log., config: {meta: {optional: true}}}
          - {name: line, data_type: integer}

      - name: user_attributable_prevalence
        description: >
          The share of each birth cohort in each class of obesity, for the analysis of deaths
          attributable to obesity. Give every five-year age group from 35 to 84.
        config: {meta: {key: [population, survey, sex, race, birth_cohort, age], takes_both_sexes: true, stands_alone: true, only_for_papers: true}}
        columns:
          - {name: population, data_type: varchar, config: {meta: {default: USA, case: upper}}}
          - {name: survey, data_type: varchar, description: The survey whose hazard ratios and deaths it applies to., config: {meta: {default: nhanes, case: lower, known: [nhanes, nhis]}}}
          - {name: sex, data_type: varchar, config: {meta: {case: lower}}}
          - {name: race, data_type: varchar, config: {meta: {default: all, case: lower}}}
          - {name: birth_cohort, data_type: integer, description: First birth year of the five-year cohort.}
          - {name: age, data_type: integer, description: First age of the five-year group., config: {meta: {group_years: 5}}}
          - {name: obese_1_prevalence, data_type: double, config: {meta: {share: true}}}
          - {name: obese_2_prevalence, data_type: double, config: {meta: {share: true}}}
          - {name: line, data_type: integer}

      - name: user_death_distribution
        description: >
          How deaths are spread over birth cohorts and ages. The shares of deaths attributable to
          obesity are averaged with these weights to give a total.
        config: {meta: {key: [population, survey, sex, race, birth_cohort, age], takes_both_sexes: true, stands_alone: true, only_for_papers: true}}
        columns:
          - {name: population, data_type: varchar, config: {meta: {default: USA, case: upper}}}
          - {name: survey, data_type: varchar, description: The survey whose hazard ratios and prevalence they apply to., config: {meta: {default: nhanes, case: lower, known: [nhanes, nhis]}}}
          - {name: sex, data_type: varchar, config: {meta: {case: lower}}}
          - {name: race, data_type: varchar, config: {meta: {default: all, case: lower}}}
          - {name: birth_cohort, data_type: integer, description: First birth year of the five-year cohort.}
          - {name: age, data_type: integer, description: "First age of the five-year group, from 35 to 80.", config: {meta: {group_years: 5}}}
          - {name: death_share, data_type: double, description: Share of the group's deaths; scaled to add up to 1., config: {meta: {share: true}}}
          - {name: line, data_type: integer}
