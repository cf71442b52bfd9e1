models:
  - name: quality_adjusted_life_expectancy
    description: >
      Life expectancy and quality-adjusted life expectancy at 18, by the method of Stewart, Cutler
      and Rosen (2009). The trends in smoking and body mass index (BMI) go on after the base year
      and nothing else changes, so it is not a forecast of mortality.
    data_tests:
      - unique_key: {arguments: {columns: [population, scenario, driver, sex, base_year, year]}}
      - every_row:
          name: quality_adjusted_years_are_fewer
          arguments:
            holds: quality_adjusted_years > 0 and quality_adjusted_years <= remaining_years + 1e-9
    columns:
      - {name: population, data_type: varchar, description: "{{ doc('population') }}"}
      - {name: scenario, data_type: varchar, description: "{{ doc('paper_scenario') }}"}
      - {name: driver, data_type: varchar, description: "Which trend is continued: smoking, obesity or combined."}
      - {name: sex, data_type: varchar, description: "{{ doc('sex') }}"}
      - {name: base_year, data_type: integer, description: "{{ doc('base_year') }}"}
      - {name: year, data_type: integer, description: "{{ doc('year') }}"}
      - {name: remaining_years, data_type: double, description: "Period life expectancy at 18."}
      - {name: remaining_years_lower, data_type: double, description: "{{ doc('lower') }}"}
      - {name: remaining_years_upper, data_type: double, description: "{{ doc('upper') }}"}
      - {name: quality_adjusted_years, data_type: double, description: "The same years, each weighted by its quality of life from 0 to 1."}
      - {name: quality_adjusted_years_lower, data_type: double, description: "{{ doc('lower') }}"}
      - {name: quality_adjusted_years_upper, data_type: double, description: "{{ doc('upper') }}"}
      - {name: change_years, data_type: double, description: "The change in life expectancy at 18 since the base year."}
      - {name: change_years_lower, data_type: double, description: "{{ doc('lower') }}"}
      - {name: change_years_upper, data_type: double, description: "{{ doc('upper') }}"}
      - {name: change_quality_adjusted_years, data_type: double, description: "The change in quality-adjusted life expectancy at 18 since the base year."}
      - {name: change_quality_adjusted_years_lower, data_type: double, description: "{{ doc('lower') }}"}
      - {name: change_quality_adjusted_years_upper, data_type: double, description: "{{ doc('upper') }}"}
      - {name: scenario_change_years, data_type: double, description: "How far life expectancy exceeds the baseline's, draw by draw."}
      - {name: scenario_change_years_lower, data_type: double, description: "{{ doc('lower') }}"}
      - {name: scenario_change_years_upper, data_type: double, description: "{{ doc('upper') }}"}
      - {name: scenario_change_quality_adjusted_years, data_type: double, description: "How far quality-adjusted life expectancy exceeds the baseline's, draw by draw."}
      - {name: scenario_change_quality_adjusted_years_lower, data_type: double, description: "{{ doc('lower') }}"}
      - {name: scenario_change_quality_adjusted_years_upper, data_type: double, description: "{{ doc('upper') }}"}

  - name: quality_adjusted_sensitivity
    description: >
      The changes in quality_adjusted_life_expectancy under other assumptions, in every fifth year.
    data_tests:
      - unique_key: {arguments: {columns: [population, scenario, variant, driver, sex, base_year, year]}}
    columns:
      - {name: population, data_type: varchar, description: "{{ doc('population') }}"}
      - {name: scenario, data_type: varchar, description: "{{ doc('paper_scenario') }}"}
      - {name: variant, data_type: varchar, description: "main, or the assumption that is changed. education_adjusted, all_deaths, published and any name of your own use other hazard ratios. no_later_surveys stops the trend at the base year. risks_removed has nobody ever smoke, or nobody above normal weight."}
      - {name: driver, data_type: varchar, description: "Which trend is continued: smoking, obesity or combined."}
      - {name: sex, data_type: varchar, description: "{{ doc('sex') }}"}
      - {name: base_year, data_type: integer, description: "{{ doc('base_year') }}"}
      - {name: year, data_type: integer, description: "{{ doc('year') }}"}
      - {name: change_years, data_type: double, description: "The change in life expectancy at 18 since the base year."}
      - {name: change_years_lower, data_type: double, description: "{{ doc('lower') }}"}
      - {name: change_years_upper, data_type: double, description: "{{ doc('upper') }}"}
      - {name: change_quality_adjusted_years, data_type: double, description: "The change in quality-adjusted life expectancy at 18 since the base year."}
      - {name: change_quality_adjusted_years_lower, data_type: double, description: "{{ doc('lower') }}"}
      - {name: change_quality_adjusted_years_upper, data_type: double, description: "{{ doc('upper') }}"}

  - name: smoking_bmi_groups
    description: >
      The projected share of adults in each of 16 groups, formed by four smoking statuses and four
      classes of body mass index (BMI). Both trends are continued, and the shares are smoothed by
      age. It holds the base year and every fifth year.
    data_tests:
      - unique_key: {arguments: {columns: [population, scenario, sex, base_year, year, age, smoking_status, bmi_class]}}
    columns:
      - {name: population, data_type: varchar, description: "{{ doc('population') }}"}
      - {name: scenario, data_type: varchar, description: "{{ doc('paper_scenario') }}"}
      - {name: sex, data_type: varchar, description: "{{ doc('sex') }}"}
      - {name: base_year, data_type: integer, description: "{{ doc('base_year') }}"}
      - {name: year, data_type: integer, description: "{{ doc('year') }}"}
      - {name: age, data_type: integer, description: "First age of the group: 18 is 18-24, 80 is 80 and over, and the others span five years."}
      - {name: smoking_status, data_type: varchar, description: "never, former_10_years_or_more, former_under_10_years or current."}
      - {name: bmi_class, data_type: varchar, description: "normal (18.5 to 25), overweight, obese_1 (30 to 35) or obese_2."}
      - {name: share, data_type: double, description: "The share of the age group, leaving out the underweight."}
