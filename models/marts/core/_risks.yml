models:
  - name: risk_factors
    description: >
      Smoking and BMI among the living, as one projection that follows each birth cohort. One row
      per population, scenario, sex, year and age from 18 to 110. The surveyed years are smoothed,
      and a scenario has only the years after them. Smoking is on the level of NHIS, and BMI is as
      measured. Both sexes together are weighted by their cohort's survivors.
    data_tests:
      - unique_key: {arguments: {columns: [population, scenario, sex, year, age]}}
      - every_row:
          name: risk_factors_are_shares
          arguments:
            holds: >
              coalesce(current_smoker_share + former_smoker_share, 0) between 0 and 1 + 1e-9
              and coalesce(abs(normal_share + overweight_share + obesity_share - 1), 0) < 1e-5
    columns:
      - {name: population, data_type: varchar, description: "{{ doc('population') }}"}
      - {name: scenario, data_type: varchar, description: "{{ doc('scenario') }}"}
      - {name: sex, data_type: varchar, description: "female, male or both."}
      - {name: year, data_type: integer, description: "{{ doc('year') }}"}
      - {name: age, data_type: integer, description: "{{ doc('completed_age') }}"}
      - {name: current_smoker_share, data_type: double, description: The share who smoke cigarettes.}
      - {name: current_smoker_share_lower, data_type: double, description: "{{ doc('lower') }}"}
      - {name: current_smoker_share_upper, data_type: double, description: "{{ doc('upper') }}"}
      - {name: former_smoker_share, data_type: double, description: The share who once smoked and have quit.}
      - {name: former_smoker_share_lower, data_type: double, description: "{{ doc('lower') }}"}
      - {name: former_smoker_share_upper, data_type: double, description: "{{ doc('upper') }}"}
      - {name: obesity_share, data_type: double, description: The share with a BMI of 30 or more.}
      - {name: obesity_share_lower, data_type: double, description: "{{ doc('lower') }}"}
      - {name: obesity_share_upper, data_type: double, description: "{{ doc('upper') }}"}
      - {name: normal_share, data_type: double, description: The share with a BMI below 25.}
      - {name: overweight_share, data_type: double, description: The share with a BMI from 25 to 29.9.}
      - {name: obese_1_share, data_type: double, description: The share with a BMI from 30 to 34.9.}
      - {name: obese_2_share, data_type: double, description: The share with a BMI of 35 or more.}
      - {name: is_projected, data_type: boolean, description: True in the years after the last survey.}
      - {name: is_default, data_type: boolean, description: True for the baseline scenario.}
