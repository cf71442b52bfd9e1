name: published
title: Our figures beside the published ones
introduction: >-
  Nothing is tuned to match the papers. Where our data or method differs from theirs, the note
  beside the figure says how.
needs_inputs: [trustees]
needs: The comparisons are for the United States.

findings:
  - sql: |
      select 'USA' as population, count(*) as listed, count(computed) as computed
      from marts.published_comparison
    text: >-
      The data in this release gives a counterpart to {{ computed }} of the {{ listed }} published
      figures listed.

figures:
  - name: published_projections
    title: The papers' projections, and ours by their method
    caption: >-
      From Cao's Table 2 and Preston and colleagues' Table 3, with 95% intervals. The table below
      has the note on each figure.
    controls: [paper, quantity, sex]
    initial: {paper: Preston et al. (working paper)}
    along: {column: year, title: Year}
    value: {column: years, title: Years, format: .2f}
    series: figure
    panels: sex
    rests_on: [death_rates, cohort_smoking, cohort_obesity, lung_cancer, bmi_projection, bmi_hazard]
    sql: |
      select
          'USA' as population, paper, quantity, sex, year, figure, years, years_lower, years_upper,
          if(note like 'Not the same%', note, null) as note
      from marts.published_comparison
      unpivot include nulls ((years, years_lower, years_upper) for figure in (
          (computed, computed_lower, computed_upper) as computed,
          (published, published_lower, published_upper) as published
      ))
      where years is not null and quantity not like '%share'
          and (paper, source_table) in (
              ('Cao (2016)', 'Table 2'), ('Preston et al. (working paper)', 'Table 3')
          )
      order by all

  - name: trustees_projection
    title: The Social Security Trustees' projection, and our default
    caption: Their population and data differ from ours, so past years differ too.
    controls: [measure, sex, report_year]
    along: {column: year, title: Year}
    value: {column: years, title: Years, format: .1f}
    series: figure
    panels: sex
    rests_on: [trustees, death_rates, cohort_smoking, cohort_obesity]
    sql: |
      with compared as (
          select *, 'life_expectancy_at_' || age as measure
          from marts.trustees_comparison
          where age in (0, 40, 65) and year >= 1990 and remaining_years is not null
      )
      select
          population, measure, report_year, sex, alternative as figure, year,
          trustees_remaining_years as years, null as years_lower, null as years_upper,
          alternative != 'historical' as is_projected
      from compared
      union
      select
          population, measure, report_year, sex, 'computed', year,
          remaining_years, remaining_years_lower, remaining_years_upper, model != 'observed'
      from compared
      order by all

  - name: published_figures
    title: Every figure compared
    caption: Ours is blank where the loaded data cannot give it.
    kind: table
    controls: [paper, source_table]
    initial: {paper: Cao (2016), source_table: Table 2}
    sql: |
      select
          'USA' as population, paper, source_table, quantity, sex, year,
          published, published_lower, published_upper, computed, computed_lower, computed_upper, note
      from marts.published_comparison
      order by all
