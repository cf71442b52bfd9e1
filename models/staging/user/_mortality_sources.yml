sources:
  - name: user
    schema: raw
    tables:
      - name: user_death_rates
        description: All-cause death rates by single age, in place of HMD's. They run from 0 to at least 99, or to an open group from 80 or later, such as 85+.
        config: {meta: {key: [population, sex, year, age]}}
        columns:
          - {name: population, data_type: varchar, config: {meta: {default: USA, case: upper}}}
          - {name: sex, data_type: varchar, config: {meta: {case: lower}}}
          - {name: year, data_type: integer}
          - {name: age, data_type: integer, config: {meta: {open_from: 80}}}
          - {name: death_rate, data_type: double, description: Deaths per person-year.}
          - {name: exposure, data_type: double, description: Person-years., config: {meta: {optional: true}}}
          - {name: is_open_group, data_type: boolean, description: "Whether the row holds all later ages too. An age written as 85+ says so by itself.", config: {meta: {optional: true}}}
          - {name: line, data_type: integer}
