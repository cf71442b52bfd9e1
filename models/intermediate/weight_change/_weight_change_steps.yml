models:
  - name: panel_interviews
    description: Every loaded panel in one shape. One row per panel, person and interview, with the reason why the person is excluded, if any.
  - name: weight_change_intervals
    description: "One row per analysed person and interview from the second on: the weight change that it found, and what happened until the next wave."
  - name: fit_weight_change
    description: The Cox and marginal structural models of death on weight change, and their checks. One row, a bundle of tables.
  - name: weight_change_status
    description: Rows for analysis_status. One row per panel, or one that says what to load.
  - name: weight_change_figures
    description: Ours for the figures of the dissertation's chapter 3. One row per panel and quantity.
