models:
  - name: nhanes_people
    description: >
      One row per continuous NHANES participant, with no year of the survey counted twice.
      Use `interview_weight` or `exam_weight` within one cycle, and the `pooled_` weights across
      cycles. Pooled weights add up to person-years, not people. `died` is null where unlinked.
    data_tests:
      - unique_key: {arguments: {columns: [seqn]}}
