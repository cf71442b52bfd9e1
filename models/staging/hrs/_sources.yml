sources:
  - name: hrs
    schema: raw
    tables:
      - name: rand_hrs
        description: One row per respondent and filled cell of the RAND HRS longitudinal file.
        config: {meta: {only_for_papers: true}}
        columns:
          - {name: hhidpn, data_type: bigint}
          - {name: wave, data_type: integer, description: Null for what never changes.}
          - {name: variable, data_type: varchar, description: "RAND's name less its wave prefix: R3BMI is bmi."}
          - {name: value, data_type: double}
