sources:
  - name: acs
    description: American Community Survey table B18101, for civilians outside institutions.
    schema: raw
    tables:
      - name: acs
        description: One row per file, population, sex and age group. Margins of error are at 90%.
        columns:
          - {name: population, data_type: varchar, description: "USA, or a state's postal code."}
          - {name: year, data_type: integer}
          - {name: sex, data_type: varchar}
          - {name: age_start, data_type: integer}
          - {name: age_end, data_type: integer}
          - {name: people, data_type: double}
          - {name: people_margin, data_type: double}
          - {name: disabled, data_type: double}
          - {name: disabled_margin, data_type: double}
          - {name: not_disabled, data_type: double}
