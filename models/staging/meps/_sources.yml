sources:
  - name: meps
    description: The Medical Expenditure Panel Survey, under AHRQ's variable names.
    schema: raw
    tables:
      - name: meps
        description: The 2003 full-year file. One row per file and person.
        config: {meta: {only_for_papers: true}}
        columns:
          - {name: dupersid, data_type: varchar}
          - {name: age42x, data_type: integer}
          - {name: sex, data_type: integer}
          - {name: racex, data_type: integer}
          - {name: povcat03, data_type: integer}
          - {name: bmindx53, data_type: double}
          - {name: adsmok42, data_type: integer}
          - {name: adscal42, data_type: double}
          - {name: saqwt03f, data_type: double}
          - {name: varstr, data_type: integer}
          - {name: varpsu, data_type: integer}
