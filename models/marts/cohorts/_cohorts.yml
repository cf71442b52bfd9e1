models:
  - name: cohort_histories
    description: >
      Each five-year birth cohort's smoking before 40 and obesity at 40. The sources differ in their
      smoking series only, unless the user supplies both.
    data_tests:
      - unique_key: {arguments: {columns: [population, source, scenario, sex, birth_cohort]}}
      - every_row:
          name: cohort_histories_are_in_range
          arguments:
            holds: years_smoked_before_40 between 0 and 40 and obesity_at_40 between 0 and 1
    columns:
      - {name: population, data_type: varchar, description: "{{ doc('population') }}"}
      - {name: source, data_type: varchar, description: "Where the smoking series comes from: cisnet, survey_recall or user_table."}
      - {name: scenario, data_type: varchar, description: "{{ doc('paper_scenario') }}"}
      - {name: sex, data_type: varchar, description: "{{ doc('sex') }}"}
      - {name: birth_cohort, data_type: integer, description: "{{ doc('birth_cohort') }}"}
      - {name: years_smoked_before_40, data_type: double, description: "Average years spent as a smoker before exact age 40, counting never-smokers as zero."}
      - {name: obesity_at_40, data_type: double, description: "Share with a BMI of 30 or more at age 40, at the measured level wherever measured data is loaded."}
      - {name: is_extrapolated, data_type: boolean, description: Whether either figure is extrapolated.}
      - {name: is_smoking_extrapolated, data_type: boolean, description: Whether the cohort's smoking was not observed through age 40.}
      - {name: is_obesity_extrapolated, data_type: boolean, description: Whether the cohort's obesity was not observed at age 40.}
      - {name: is_default, data_type: boolean, description: True for the baseline of the source that the forecasts use.}
