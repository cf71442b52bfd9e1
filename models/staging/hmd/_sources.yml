sources:
  - name: hmd
    description: Period files of the Human Mortality Database and the US Mortality DataBase, by single age and calendar year.
    schema: raw
    tables:
      - name: hmd
        description: One row per file, sex, year and age. A file with no title has no population.
        config:
          freshness: {error_after: {count: 1278, period: day}}
          loaded_at_query: >
            {{ end_of_latest_year('select max(year) as year from raw.hmd where population is not null
            group by population order by year limit 1') }}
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
          - {name: database, data_type: varchar, description: "hmd, or usmdb for the US Mortality DataBase."}
          - {name: line, data_type: integer}
      - name: hmd_set_aside
        description: One row per file that cannot give death rates, such as a 5x1 file.
        columns:
          - {name: population, data_type: varchar}
          - {name: reason, data_type: varchar}
