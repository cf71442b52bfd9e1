sources:
  - name: nhanes_iii
    description: NHANES III (1988-1994) under NCHS's variable names, one row per file and participant.
    schema: raw
    tables:
      - name: nhanes_iii_adult
        description: The household interview of adults, adult.dat.
        columns:
          - {name: seqn, data_type: integer}
          - {name: dmarethn, data_type: integer}
          - {name: dmaethnr, data_type: integer}
          - {name: hssex, data_type: integer}
          - {name: hsageir, data_type: integer}
          - {name: sdppsu6, data_type: integer}
          - {name: sdpstra6, data_type: integer}
          - {name: wtpfex6, data_type: double}
          - {name: hfa8r, data_type: integer}
          - {name: ham5s, data_type: integer}
          - {name: ham6s, data_type: integer}
          - {name: ham8s, data_type: integer}
          - {name: ham9s, data_type: integer}
          - {name: har1, data_type: integer}
          - {name: har3, data_type: integer}
          - {name: har11r, data_type: integer}
      - name: nhanes_iii_exam
        description: The examination, exam.dat.
        columns:
          - {name: seqn, data_type: integer}
          - {name: bmpbmi, data_type: double}
          - {name: mapf12r, data_type: integer}
