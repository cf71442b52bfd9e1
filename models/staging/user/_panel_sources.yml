sources:
  - name: user
    schema: raw
    tables:
      - name: user_panel
        description: >
          A study that weighs the same people repeatedly and records their deaths, for the analysis
          of weight change. It has a row for each person and interview.
        config: {meta: {key: [panel, person_id, wave], only_for_papers: true}}
        columns:
          - {name: panel, data_type: varchar, description: Its name in the marts., config: {meta: {default: panel, case: lower, known: []}}}
          - {name: population, data_type: varchar, config: {meta: {default: USA, case: upper}}}
          - {name: person_id, data_type: varchar}
          - {name: wave, data_type: integer}
          - {name: interview_time, data_type: double, description: "In years, on any clock."}
          - {name: exit_time, data_type: double, description: "When the person died or was last known alive, on the same clock."}
          - {name: died, data_type: boolean, description: Whether the person died at exit_time.}
          - {name: bmi, data_type: double, config: {meta: {nullable: true}}}
          - {name: age, data_type: double, config: {meta: {optional: true}}}
          - {name: sex, data_type: varchar, config: {meta: {optional: true, case: lower}}}
          - {name: race, data_type: varchar, config: {meta: {optional: true, case: lower}}}
          - {name: education, data_type: varchar, config: {meta: {optional: true, case: lower}}}
          - {name: marital_status, data_type: varchar, config: {meta: {optional: true, case: lower}}}
          - {name: household_income, data_type: double, config: {meta: {optional: true}}}
          - {name: household_wealth, data_type: double, config: {meta: {optional: true}}}
          - {name: smoking_status, data_type: varchar, description: "never, former or current.", config: {meta: {optional: true, case: lower}}}
          - {name: is_active, data_type: boolean, description: Takes vigorous exercise., config: {meta: {optional: true}}}
          - {name: self_rated_health, data_type: integer, description: 1 (excellent) to 5 (poor)., config: {meta: {optional: true}}}
          - {name: diabetes, data_type: boolean, description: "Ever diagnosed, as are the next four.", config: {meta: {optional: true}}}
          - {name: cancer, data_type: boolean, config: {meta: {optional: true}}}
          - {name: lung_disease, data_type: boolean, config: {meta: {optional: true}}}
          - {name: heart_disease, data_type: boolean, config: {meta: {optional: true}}}
          - {name: stroke, data_type: boolean, config: {meta: {optional: true}}}
          - {name: line, data_type: integer}
