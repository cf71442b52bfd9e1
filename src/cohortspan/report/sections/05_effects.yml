name: effects
title: What each behaviour adds or takes
introduction: >-
  The first projections let smoking, obesity or both change, and hold everything else still. They
  isolate two causes of change, and are not forecasts of mortality. Later charts set them within
  the forecast.
needs_inputs: [lung_cancer, other_causes, bmi_projection, bmi_hazard, smoking_by_bmi, group_hazards, utilities]
needs: These need lung cancer deaths for smoking, and measured BMI with linked deaths for obesity.

figures:
  - name: effects_on_life_expectancy
    title: Change in life expectancy at 40
    controls: [sex, scenario, base_year]
    along: {column: year, title: Year}
    value: {column: change_years, title: Years gained or lost, format: .2f, reference: 0}
    series: driver
    panels: sex
    rests_on: &both_projections
      [lung_cancer, other_causes, cohort_smoking, bmi_projection, bmi_hazard, death_rates]
    sql: |
      select
          population, scenario, base_year, driver, sex, year,
          change_years, change_years_lower, change_years_upper, true as is_projected
      from marts.life_expectancy_effects
      where variant = 'main'
      order by all

  - name: effects_on_death_rates
    title: Change in death rates, by age
    caption: Ages are five-year groups, and 85 is 85 and over.
    controls: [sex, scenario, base_year, year]
    initial: {year: 2050}
    along: {column: age, title: Age}
    value: {column: death_rate_ratio, title: Rate ÷ starting year's rate, format: .3f, reference: 1}
    series: driver
    panels: sex
    rests_on: *both_projections
    sql: |
      select
          population, scenario, base_year, year, driver, sex, age,
          death_rate_ratio, death_rate_ratio_lower, death_rate_ratio_upper
      from marts.death_rate_effects
      where year % 10 = 0 and year > base_year
      order by all

  - name: effects_by_variant
    title: How much the assumptions matter
    caption: The change in life expectancy at 40 under other choices, with 95% intervals.
    kind: dots
    controls: [driver, sex, base_year, year]
    initial: {year: 2050}
    along: {column: variant}
    value: {column: change_years, title: Years gained or lost, format: .2f, reference: 0}
    series: sex
    rests_on: *both_projections
    sql: |
      select
          population, driver, base_year, year, variant, sex,
          change_years, change_years_lower, change_years_upper
      from marts.life_expectancy_effects
      where scenario = 'baseline' and year % 10 = 0 and year > base_year
      order by all

  - name: forecast_by_driver
    title: The default forecast's change, split by cause
    caption: >-
      This accounts for the whole change. “All else” is what remains
      after smoking and obesity, shocks included. Their parts come from the forecast's own model,
      so they differ from those above.
    controls: [measure, health_measure, sex, scenario, base_year]
    along: {column: year, title: Year}
    value: {column: change_years, title: Years gained or lost, format: .2f, reference: 0}
    series: driver
    panels: sex
    rests_on: &decomposition [health_survey, death_rates, cohort_smoking, cohort_obesity]
    sql: |
      select
          population, if(measure = 'remaining_years', 'life_expectancy_at_' || age, measure) as measure,
          health_measure, scenario, base_year, sex, year,
          coalesce(driver, 'total') as driver, sum(change_years) as change_years
      from marts.expectancy_changes as changes
      group by
          population, changes.measure, age, health_measure, scenario, base_year, sex, year,
          rollup (changes.driver)
      order by all

  - name: forecast_by_age
    title: The same change, split by age and cause
    caption: The bars add up to the whole change.
    kind: bars
    controls: [measure, health_measure, sex, base_year, year]
    initial: {year: 2050}
    along: {column: ages, title: Ages whose rates changed}
    value: {column: change_years, title: Years gained or lost, format: .2f, reference: 0}
    series: driver
    panels: sex
    rests_on: *decomposition
    sql: |
      select
          population, if(measure = 'remaining_years', 'life_expectancy_at_' || age, measure) as measure,
          health_measure, base_year, year, sex, driver,
          age_start || case age_end when 110 then '+' when age_start then '' else '–' || age_end end
              as ages,
          change_years
      from marts.expectancy_changes
      where scenario = 'baseline' and year % 10 = 0
      order by age_start, population, measure, age, health_measure, base_year, year, sex, driver

  - name: quality_adjusted_effects
    title: Change at age 18, with and without quality of life
    caption: >-
      A second method, which continues the past trends in 16 groups of smoking by BMI. Quality
      adjustment weights each year of life from 0 to 1.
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
