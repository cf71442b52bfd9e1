sources:
  - name: cisnet
    description: CISNET's yearly probabilities of starting and of quitting smoking.
    schema: raw
    tables:
      - name: cisnet
        description: One row per file, sex, age and birth year, for all races together.
        columns:
          - {name: transition, data_type: varchar, description: initiation or cessation}
          - {name: sex, data_type: integer}
          - {name: age, data_type: integer}
          - {name: birth_year, data_type: integer}
          - {name: rate, data_type: double}
          - {name: last_survey_year, data_type: integer, description: "From the file's name, if it says."}
          - {name: line, data_type: integer}
