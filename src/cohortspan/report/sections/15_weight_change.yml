name: weight_change
title: Weight change and death
part: appendix
is_from_papers: true
introduction: >-
  This follows chapter 3 of Cao's dissertation (2015). Illness causes both weight loss and death,
  and weight in turn causes illness. A marginal structural model weights a panel's interviews to
  allow for that, where Cox regression cannot.
needs: Add a panel that interviews the same people repeatedly, such as the RAND HRS file.

figures:
  - name: weight_change_hazard_ratios
    title: Risk of death after a change of weight
    caption: Changes are against stable weight, and weight at entry against normal weight.
    kind: dots
    controls: [panel, specification, sample]
    along: {column: term}
    value: &hazard_ratio
      {column: hazard_ratio, title: Hazard ratio (log scale), format: .2f, log: true, reference: 1}
    series: estimator
    rests_on: [panel]
    sql: |
      select
          panel, specification, sample, estimator, term,
          hazard_ratio, hazard_ratio_lower, hazard_ratio_upper, note
      from marts.weight_change_hazard_ratios
      where term not like 'previous%'
      order by all

  - name: weight_change_sensitivity
    title: The same risk in other samples and models
    caption: From the marginal structural model.
    kind: dots
    controls: [panel, specification, term]
    along: {column: variant}
    value: *hazard_ratio
    rests_on: [panel]
    sql: |
      select
          panel, specification, term, variant,
          hazard_ratio, hazard_ratio_lower, hazard_ratio_upper, note
      from marts.weight_change_sensitivity
      where term in ('large_loss', 'small_loss', 'small_gain', 'large_gain')
      order by all

  - name: bmi_trajectories
    title: Mean BMI by age, and by BMI at entry
    caption: Ages with fewer than five people are left out.
    controls: [panel]
    along: {column: age, title: Age}
    value: {column: mean_bmi, title: Mean BMI (kg/m²), format: .1f}
    series: baseline_class
    rests_on: [panel]
    sql: |
      select panel, baseline_class, age, mean_bmi, mean_bmi_lower, mean_bmi_upper
      from marts.bmi_trajectories
      where not is_suppressed
      order by all
