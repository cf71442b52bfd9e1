# The Superset dashboard. Each chart has its own query; superset.py makes the bundle from this.
title: Life expectancy and healthy years
filters: [population]
# Every population has rows in this chart, so the filters take their choices from it.
filters_from: Life expectancy at 65, years
# Each sex keeps its hue, and its 95% bounds and unhealthy years are paler.
colours:
  "estimate, female": &female "#d55e00"
  "estimate, male": &male "#0072b2"
  "lower, female": &pale_female "#f0c19c"
  "lower, male": &pale_male "#9cc8e1"
  "upper, female": *pale_female
  "upper, male": *pale_male
  "healthy, female": *female
  "healthy, male": *male
  "unhealthy, female": *pale_female
  "unhealthy, male": *pale_male
rows:
  - - title: Healthy life expectancy at 65, years to the end of life
      lines: {x: year, y: [estimate, lower, upper], by: [sex]}
      sql: |
        select population, sex, year, healthy_years as estimate,
            healthy_years_lower as lower, healthy_years_upper as upper
        from marts.healthy_life_expectancy
        where is_default and is_headline and age = 65 and sex != 'both'
    - title: Healthy life expectancy at birth, years, where a survey covers children
      lines: {x: year, y: [estimate, lower, upper], by: [sex]}
      sql: |
        select population, sex, year, healthy_years as estimate,
            healthy_years_lower as lower, healthy_years_upper as upper
        from marts.healthy_life_expectancy
        where is_default and is_headline and age = 0 and sex != 'both'
  - - title: Healthy and unhealthy years from 65 to the end of life
      lines: {x: year, y: [healthy, unhealthy], by: [sex]}
      sql: |
        select population, sex, year, healthy_years as healthy, unhealthy_years as unhealthy
        from marts.healthy_life_expectancy
        where is_default and is_headline and age = 65 and sex != 'both'
    - title: Healthy years at 65 as each survey found them, with a line for each questionnaire
      lines: {x: year, y: [years], by: [sex, questionnaire]}
      sql: |
        select population, sex, year, survey_healthy_years as years,
            coalesce('from ' || questionnaire_year, 'first') as questionnaire
        from marts.healthy_life_expectancy
        where is_headline and age = 65 and sex != 'both' and survey_healthy_years is not null
  - - title: Life expectancy at birth, years
      lines: {x: year, y: [estimate, lower, upper], by: [sex]}
      sql: |
        select population, sex, year, remaining_years as estimate,
            remaining_years_lower as lower, remaining_years_upper as upper
        from marts.life_expectancy
        where is_default and age = 0 and year >= 1970
    - title: Life expectancy at 65, years
      lines: {x: year, y: [estimate, lower, upper], by: [sex]}
      sql: |
        select population, sex, year, remaining_years as estimate,
            remaining_years_lower as lower, remaining_years_upper as upper
        from marts.life_expectancy
        where is_default and age = 65 and year >= 1970
  - - title: Healthy and unhealthy years between two ages, in the multistate table
      lines: {x: year, y: [healthy, unhealthy], by: [sex, ages]}
      sql: |
        select population, sex, year, healthy_years as healthy, unhealthy_years as unhealthy,
            start_age || ' to ' || end_age as ages
        from marts.health_expectancy
        where is_default and is_headline
    - title: Life expectancy at 65 in each of the last five releases, years
      lines: {x: year, y: [years], by: [sex, release]}
      sql: |
        select population, sex, year, release, years
        from marts.release_headlines
        where measure = 'life_expectancy_at_65' and year >= 2010
            and release > (select release - 5 from marts.release)
  - - title: Forecasts by decade, years, with 95% intervals
      table: [population, measure, ages, health_measure, sex, year, years, years_lower, years_upper]
      sql: |
        select population, measure, health_measure, sex, year, round(years, 1) as years,
            round(years_lower, 1) as years_lower, round(years_upper, 1) as years_upper,
            start_age || coalesce(' to ' || end_age, ' to the end of life') as ages
        from marts.release_headlines
        where is_projected and year % 10 = 0 and release = (select release from marts.release)
  - - title: What each analysis rests on
      table: [population, analysis, part, status, input_origin, note, release]
      sql: |
        select population, analysis, part, status, input_origin, note, release
        from marts.analysis_status cross join marts.release
  - - title: Sources and their terms
      table: [producer, terms]
      sql: |
        select distinct population, producer, terms
        from marts.sources cross join (select distinct population from marts.analysis_status)
        where is_used
