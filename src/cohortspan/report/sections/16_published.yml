name: published
title: Ours beside the studies' own
part: appendix
is_from_papers: true
introduction: >-
  Nothing is tuned to match the studies. Where our data or method differs from theirs, the note
  beside the figure says how.
needs: ""

findings:
  - sql: |
      select 'USA' as population, count(*) as listed, count(computed) as computed
      from marts.published_comparison
    text: >-
      The data in this release gives a counterpart to {{ computed }} of the {{ listed }} published
      figures listed.

figures:
  - name: published_projections
    title: The studies' projections, and ours by their method
    caption: >-
      From Cao's Table 2 and Preston and colleagues' Table 3. The table below has
      the note on each figure.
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
