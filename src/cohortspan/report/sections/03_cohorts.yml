name: cohorts
title: Cohort smoking and obesity
introduction: >-
  Smoking and obesity early in life leave a mark that a cohort carries into old age. The cohorts
  who will be old in the coming decades have already lived that part of their lives.
needs_inputs: [cohort_smoking, cohort_obesity, bmi_projection, smoking_by_bmi]
needs: These need smoking and weight from surveys of this population, or a cohort_histories table.

findings:
  - sql: |
      select
          population,
          list({'sex': sex, 'cohort': birth_cohort, 'years': years_smoked_before_40} order by sex)
              as peaks
      from (
          from marts.cohort_histories
          where is_default and years_smoked_before_40 is not null
          qualify row_number() over (
              partition by population, sex order by years_smoked_before_40 desc, birth_cohort
          ) = 1
      )
      group by population
    text: >-
      The heaviest smokers were
      {% for each in peaks -%}
      {{ each.sex | label("sex") | lower }} born in {{ each.cohort }}–{{ each.cohort + 4 }}
      ({{ "%.1f" % each.years }} years before age 40){{ "." if loop.last else " and " }}
      {%- endfor %}

figures:
  - name: cohort_smoking
    title: Years spent as a smoker before age 40
    caption: The average over everyone, smokers or not. Dotted lines are extrapolated.
    controls: [source, sex, scenario]
    along: {column: birth_cohort, title: First birth year of the five-year cohort}
    value: {column: years_smoked_before_40, title: Years smoked, format: .1f, reference: 0}
    series: sex
    rests_on: [cohort_smoking]
    sql: |
      select
          population, source, scenario, sex, birth_cohort, years_smoked_before_40,
          is_smoking_extrapolated as is_projected, is_default
      from marts.cohort_histories
      where years_smoked_before_40 is not null
      order by all

  - name: cohort_obesity
    title: Obesity at age 40
    caption: The share with a BMI of 30 or more. Dotted lines are extrapolated.
    controls: [sex, scenario]
    along: {column: birth_cohort, title: First birth year of the five-year cohort}
    value: {column: obesity_at_40, title: Obese at 40 (%), format: .1%, reference: 0}
    series: sex
    rests_on: [cohort_obesity]
    sql: |
      select
          population, scenario, sex, birth_cohort, obesity_at_40,
          is_obesity_extrapolated as is_projected
      from marts.cohort_histories
      where obesity_at_40 is not null
      qualify bool_or(is_default) over (partition by population, source)
      order by all

  - name: measured_obesity
    title: Measured obesity in each survey round
    caption: At ages 25 to 84, weighted by the population of the time.
    controls: [sex]
    along: {column: year, title: Middle of the survey round}
    value: {column: share, title: Share of adults (%), format: .1%, reference: 0}
    series: sex
    panels: measure
    rests_on: [bmi_projection]
    sql: |
      unpivot (
          select
              population, sex, (first_year + last_year + 1) / 2 as year,
              weighted_avg(obese_1_share + obese_2_share, population_count) as obese_share,
              weighted_avg(obese_2_share, population_count) as obese_2_share
          from marts.bmi_distributions
          where measure = 'measured' and age_start between 25 and 84
          group by all
          order by all
      ) on obese_share, obese_2_share into name measure value share
      order by all

  - name: projected_obesity
    title: Projected obesity
    caption: At ages 25 to 84, with the ages of the starting survey.
    controls: [sex, scenario, base_year]
    along: {column: year, title: Year}
    value: {column: share, title: Share of adults (%), format: .1%, reference: 0}
    series: sex
    panels: measure
    rests_on: [bmi_projection]
    sql: |
      select
          population, scenario, base_year, measure, sex, year, share, share_lower, share_upper,
          true as is_projected
      from marts.obesity_projection
      unpivot ((share, share_lower, share_upper) for measure in (
          (obese_share, obese_share_lower, obese_share_upper) as obese_share,
          (obese_2_share, obese_2_share_lower, obese_2_share_upper) as obese_2_share
      ))
      order by all

  - name: smoking_by_bmi
    title: Smoking and BMI together, by age
    caption: Each group's share of everyone of that age, smoothed, with both trends continued.
    kind: areas
    controls: [smoking_status, sex, base_year, year]
    initial: {year: 2030}
    along: {column: age, title: Age}
    value: {column: share, title: Share of the age group (%), format: .1%}
    series: bmi_class
    rests_on: [smoking_by_bmi]
    sql: |
      select population, smoking_status, sex, base_year, year, bmi_class, age, share
      from marts.smoking_bmi_groups
      where scenario = 'baseline' and (year = base_year or year % 10 = 0)
      order by all
