sources:
  - name: user
    schema: raw
    tables:
      - name: user_death_rates
        description: All-cause death rates by single age, from 0 to at least 99, in place of HMD's.
        config: {meta: {key: [population, sex, year, age]}}
        columns:
          - {name: population, data_type: varchar, config: {meta: {default: USA, case: upper}}}
          - {name: sex, data_type: varchar, config: {meta: {case: lower}}}
          - {name: year, data_type: integer}
          - {name: age, data_type: integer}
          - {name: death_rate, data_type: double, description: Deaths per person-year.}
          - {name: exposure, data_type: double, description: Person-years., config: {meta: {optional: true}}}
          - {name: line, data_type: integer}
