sources:
  - name: who
    description: The WHO Mortality Database.
    schema: raw
    tables:
      - name: who_portal
        description: Lung cancer deaths. One row per file, country, year, sex and age group, with totals.
        config: {meta: {only_for_papers: true}}
        columns:
          - {name: area, data_type: varchar, description: ISO code of the country.}
          - {name: year, data_type: integer}
          - {name: sex, data_type: varchar}
          - {name: age_group, data_type: varchar}
          - {name: deaths, data_type: double}
          - {name: percent_of_all_deaths, data_type: double}
          - {name: deaths_per_100000, data_type: double}
          - {name: line, data_type: integer}
      - name: who_raw
        description: National deaths and populations. One row per line of a file and age column from 40.
        config: {meta: {only_for_papers: true}}
        columns:
          - {name: who_code, data_type: integer}
          - {name: year, data_type: integer}
          - {name: sex, data_type: integer}
          - {name: quantity, data_type: varchar, description: "lung_cancer, all_causes or population"}
          - {name: cause_list, data_type: varchar}
          - {name: code, data_type: varchar}
          - {name: age_format, data_type: integer, description: WHO's Frmat.}
          - {name: age, data_type: integer}
          - {name: value, data_type: double}
          - {name: line, data_type: integer}
