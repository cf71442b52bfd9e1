name: quality_adjusted
title: Quality-adjusted life
part: appendix
is_from_papers: true
introduction: >-
  This follows Stewart, Cutler and Rosen (2009), “Forecasting the effects of obesity and smoking on
  U.S. life expectancy”. It continues the past trends in 16 groups of smoking by body mass index
  (BMI), and weights each year of life from 0 to 1 by its quality.
needs: Add surveys of this population's smoking and weight, with linked deaths.

figures:
  - name: quality_adjusted_effects
    title: Change at age 18, with and without quality of life
    controls: [sex, scenario, base_year]
    along: {column: year, title: Year}
    value: {column: years, title: Years gained or lost, format: .2f, reference: 0}
    series: driver
    panels: measure
    rests_on: [smoking_by_bmi, group_hazards, utilities, death_rates]
    sql: |
      select
          population, measure, scenario, base_year, driver, sex, year,
          years, years_lower, years_upper, true as is_projected
      from marts.quality_adjusted_life_expectancy
      unpivot include nulls ((years, years_lower, years_upper) for measure in (
          (change_years, change_years_lower, change_years_upper) as change_years,
          (
              change_quality_adjusted_years,
              change_quality_adjusted_years_lower,
              change_quality_adjusted_years_upper
          ) as change_quality_adjusted_years
      ))
      order by all

  - name: smoking_by_bmi
    title: Smoking and BMI together, by age
    caption: Each group's share of everyone of that age, smoothed, with both trends continued.
    kind: areas
    controls: [smoking_status, sex, base_year, year]
    initial: {year: 2030}
    along: {column: age, title: Age}
    value: {column: share, title: Share of the age group, format: .1%}
    series: bmi_class
    rests_on: [smoking_by_bmi]
    sql: |
      select population, smoking_status, sex, base_year, year, bmi_class, age, share
      from marts.smoking_bmi_groups
      where scenario = 'baseline' and (year = base_year or year % 10 = 0)
      order by all
