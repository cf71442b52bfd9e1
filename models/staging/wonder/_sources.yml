sources:
  - name: wonder
    description: US deaths by underlying cause, from CDC WONDER.
    schema: raw
    tables:
      - name: wonder
        description: One row per file, state, cause, sex, year and age group. The nation has no state.
        config: {meta: {only_for_papers: true}}
        columns:
          - {name: state, data_type: varchar}
          - {name: cause, data_type: varchar, description: lung_cancer or all_causes}
          - {name: sex, data_type: varchar}
          - {name: year, data_type: integer}
          - {name: first_age, data_type: integer}
          - {name: last_age, data_type: integer, description: 110 for an open group.}
          - {name: deaths, data_type: double, description: Null where it is suppressed.}
          - {name: population, data_type: double}
          - {name: line, data_type: integer}
