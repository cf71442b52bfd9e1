sources:
  - name: hmd
    description: Human Mortality Database period files, by single age and calendar year.
    schema: raw
    tables:
      - name: hmd
        description: One row per file, sex, year and age. A file with no title has no population.
        columns:
          - {name: population, data_type: varchar}
          - {name: quantity, data_type: varchar, description: "deaths, exposure, death_rate or life_table"}
          - {name: vintage, data_type: date, description: The title's date of last modification.}
          - {name: sex, data_type: varchar}
          - {name: year, data_type: integer}
          - {name: age, data_type: integer}
          - {name: value, data_type: double, description: "The quantity; for a life table, its mx."}
          - {name: total, data_type: double, description: The file's own figure for both sexes.}
          - {name: remaining_years, data_type: double, description: A life table's ex.}
          - {name: line, data_type: integer}
