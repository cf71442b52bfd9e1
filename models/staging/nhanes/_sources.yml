sources:
  - name: nhanes
    description: NHANES files under NCHS's variable names, one row per file and participant.
    schema: raw
    tables:
      - name: nhanes_demo
        description: Demographics, design and weights.
        config:
          freshness: {error_after: {count: 1826, period: day}}
          loaded_at_query: >
            {{ end_of_latest_year('select last_year as year
            from raw.nhanes_demo join seeds.nhanes_cycles on cycle = sddsrvyr') }}
        columns:
          - {name: seqn, data_type: integer}
          - {name: sddsrvyr, data_type: integer}
          - {name: riagendr, data_type: integer}
          - {name: ridageyr, data_type: integer}
          - {name: ridreth1, data_type: integer}
          - {name: dmdeduc2, data_type: integer}
          - {name: dmdmartl, data_type: integer}
          - {name: dmdmartz, data_type: integer}
          - {name: ridexprg, data_type: integer}
          - {name: sdmvstra, data_type: integer}
          - {name: sdmvpsu, data_type: integer}
          - {name: indfmpir, data_type: double}
          - {name: wtint2yr, data_type: double}
          - {name: wtmec2yr, data_type: double}
          - {name: wtmec4yr, data_type: double}
          - {name: wtintprp, data_type: double}
          - {name: wtmecprp, data_type: double}
      - name: nhanes_bmx
        description: Measured height and weight.
        columns:
          - {name: seqn, data_type: integer}
          - {name: bmxwt, data_type: double}
          - {name: bmxht, data_type: double}
          - {name: bmxbmi, data_type: double}
      - name: nhanes_whq
        description: Reported and recalled height and weight.
        columns:
          - {name: seqn, data_type: integer}
          - {name: whd010, data_type: double}
          - {name: whd020, data_type: double}
          - {name: whd110, data_type: double}
          - {name: whd120, data_type: double}
          - {name: whd130, data_type: double}
      - name: nhanes_smq
        description: Cigarette smoking.
        columns:
          - {name: seqn, data_type: integer}
          - {name: smq020, data_type: integer}
          - {name: smq040, data_type: integer}
          - {name: smd030, data_type: integer}
          - {name: smq050q, data_type: integer}
          - {name: smq050u, data_type: integer}
      - name: nhanes_huq
        description: Self-rated health.
        columns:
          - {name: seqn, data_type: integer}
          - {name: huq010, data_type: integer}
      - name: nhanes_pfq
        description: Activity limitation, as asked from 2003.
        columns:
          - {name: seqn, data_type: integer}
          - {name: pfq049, data_type: integer}
          - {name: pfq051, data_type: integer}
          - {name: pfq054, data_type: integer}
          - {name: pfq057, data_type: integer}
          - {name: pfq059, data_type: integer}
      - name: nhanes_mortality
        description: Linked deaths, for continuous NHANES and NHANES III.
        columns:
          - {name: survey, data_type: varchar}
          - {name: seqn, data_type: integer}
          - {name: eligstat, data_type: integer}
          - {name: mortstat, data_type: integer}
          - {name: ucod_leading, data_type: integer}
          - {name: permth_int, data_type: integer}
          - {name: permth_exm, data_type: integer}
