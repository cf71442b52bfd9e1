models:
  - name: weight_change_hazard_ratios
    description: >
      How weight change and weight at entry alter the risk of death, by the method of chapter 3 of
      Cao's dissertation (2015). It sets a marginal structural model beside Cox regression with
      time-varying covariates. The mart is empty until a panel is loaded.
    data_tests:
      - unique_key: {arguments: {columns: [panel, estimator, specification, sample, term]}}
      - every_row:
          name: weight_change_has_a_number_or_a_reason
          arguments:
            holds: >
              (status = 'estimated') = (hazard_ratio is not null)
              and if(hazard_ratio is null, note is not null, hazard_ratio_lower < hazard_ratio_upper)
    columns:
      - {name: panel, data_type: varchar, description: "{{ doc('panel') }}"}
      - {name: estimator, data_type: varchar, description: marginal_structural or cox.}
      - {name: specification, data_type: varchar, description: "{{ doc('weight_change_specification') }}"}
      - {name: sample, data_type: varchar, description: "{{ doc('weight_change_sample') }}"}
      - {name: term, data_type: varchar, description: "{{ doc('weight_change_term') }}"}
      - {name: hazard_ratio, data_type: double, description: "{{ doc('weight_change_hazard_ratio') }}"}
      - {name: hazard_ratio_lower, data_type: double, description: "{{ doc('lower') }}"}
      - {name: hazard_ratio_upper, data_type: double, description: "{{ doc('upper') }}"}
      - {name: status, data_type: varchar, description: "{{ doc('weight_change_status') }}"}
      - {name: note, data_type: varchar, description: "{{ doc('weight_change_note') }}"}
      - {name: omitted_covariates, data_type: varchar, description: Covariates of the specification that the panel lacks.}
      - {name: person_count, data_type: integer, description: People with follow-up in the sample.}
      - {name: interval_count, data_type: integer, description: "{{ doc('weight_change_intervals') }}"}
      - {name: death_count, data_type: integer, description: Deaths in those intervals.}

  - name: weight_change_sensitivity
    description: >
      The marginal structural model of weight_change_hazard_ratios, fitted again to other samples
      and with other measures of weight.
    data_tests:
      - unique_key: {arguments: {columns: [panel, variant, specification, term]}}
    columns:
      - {name: panel, data_type: varchar, description: "{{ doc('panel') }}"}
      - {name: variant, data_type: varchar, description: "{{ doc('weight_change_variant') }}"}
      - {name: specification, data_type: varchar, description: "{{ doc('weight_change_specification') }}"}
      - {name: term, data_type: varchar, description: As in weight_change_hazard_ratios. quadratic_bmi has baseline_bmi and baseline_bmi_squared in place of the classes.}
      - {name: hazard_ratio, data_type: double, description: "{{ doc('weight_change_hazard_ratio') }}"}
      - {name: hazard_ratio_lower, data_type: double, description: "{{ doc('lower') }}"}
      - {name: hazard_ratio_upper, data_type: double, description: "{{ doc('upper') }}"}
      - {name: status, data_type: varchar, description: "{{ doc('weight_change_status') }}"}
      - {name: note, data_type: varchar, description: "{{ doc('weight_change_note') }}"}
      - {name: omitted_covariates, data_type: varchar, description: Covariates of the specification that the panel lacks.}
      - {name: person_count, data_type: integer, description: People with follow-up in the sample.}
      - {name: interval_count, data_type: integer, description: "{{ doc('weight_change_intervals') }}"}
      - {name: death_count, data_type: integer, description: Deaths in those intervals.}

  - name: weight_change_weights
    description: >
      A summary of the stabilised weights that each marginal structural model gives to the intervals
      between interviews. Use it to judge whether a few intervals dominate the fit.
    data_tests:
      - unique_key: {arguments: {columns: [panel, variant, specification, sample, weight_kind]}}
    columns:
      - {name: panel, data_type: varchar, description: "{{ doc('panel') }}"}
      - {name: variant, data_type: varchar, description: "{{ doc('weight_change_variant') }}"}
      - {name: specification, data_type: varchar, description: "{{ doc('weight_change_specification') }}"}
      - {name: sample, data_type: varchar, description: "{{ doc('weight_change_sample') }}"}
      - {name: weight_kind, data_type: varchar, description: "treatment (for weight change), censoring (for leaving the study), combined (their product) or final (combined, with the extremes capped)."}
      - {name: interval_count, data_type: integer, description: "{{ doc('weight_change_intervals') }}"}
      - {name: mean, data_type: double, description: The mean weight. Sound weights average near 1.}
      - {name: standard_deviation, data_type: double, description: The spread of the weights.}
      - {name: minimum, data_type: double, description: The smallest weight.}
      - {name: percentile_1, data_type: double, description: The first percentile.}
      - {name: median, data_type: double, description: The median weight.}
      - {name: percentile_99, data_type: double, description: The 99th percentile.}
      - {name: maximum, data_type: double, description: The largest weight.}
      - {name: effective_share, data_type: double, description: Kish's effective sample size as a share of the intervals.}
      - {name: truncated_count, data_type: integer, description: Weights that truncation changed.}
      - {name: unsupported_share, data_type: double, description: "On the final row: the largest share of those expected to have a weight change, or to stay in the study, whose confounders rule it out."}

  - name: weight_change_balance
    description: >
      A check of the weighting. It shows how far people with each weight change differed from those
      of stable weight on each confounder, at the interview before. The comparison is among people
      with the same covariates at entry and the same previous change, before and after weighting.
    data_tests:
      - unique_key: {arguments: {columns: [panel, variant, specification, sample, covariate, term]}}
    columns:
      - {name: panel, data_type: varchar, description: "{{ doc('panel') }}"}
      - {name: variant, data_type: varchar, description: "{{ doc('weight_change_variant') }}"}
      - {name: specification, data_type: varchar, description: "{{ doc('weight_change_specification') }}"}
      - {name: sample, data_type: varchar, description: "{{ doc('weight_change_sample') }}"}
      - {name: covariate, data_type: varchar, description: "The confounder, and its category after =."}
      - {name: term, data_type: varchar, description: "large_loss, small_loss, small_gain or large_gain."}
      - {name: unweighted_difference, data_type: double, description: "The difference before weighting, in standard deviations of the confounder."}
      - {name: weighted_difference, data_type: double, description: The same under the final weights. Within 0.1 of zero is usually called balanced.}

  - name: weight_change_confounding_tests
    description: >
      Tests of whether illness confounds weight change over time: whether it predicts weight change,
      whether it predicts death, and whether weight change predicts it. Each test compares a model
      that has the predictor with one that lacks it.
    data_tests:
      - unique_key: {arguments: {columns: [panel, test, health_indicator, outcome, term]}}
    columns:
      - {name: panel, data_type: varchar, description: "{{ doc('panel') }}"}
      - {name: test, data_type: varchar, description: "illness_predicts_weight_change, illness_predicts_death or weight_change_predicts_illness."}
      - {name: health_indicator, data_type: varchar, description: new_diagnosis or poor_health.}
      - {name: outcome, data_type: varchar, description: "A weight change against stable weight, death, or the health indicator."}
      - {name: term, data_type: varchar, description: The tested predictor.}
      - {name: ratio, data_type: double, description: "A relative risk ratio for weight change, a hazard ratio for death, an odds ratio for illness."}
      - {name: ratio_lower, data_type: double, description: "{{ doc('lower') }}"}
      - {name: ratio_upper, data_type: double, description: "{{ doc('upper') }}"}
      - {name: likelihood_ratio, data_type: double, description: "{{ doc('likelihood_ratio') }}"}
      - {name: degrees_of_freedom, data_type: integer, description: The number of tested coefficients.}
      - {name: p_value, data_type: double, description: "{{ doc('likelihood_ratio_p_value') }}"}
      - {name: status, data_type: varchar, description: "{{ doc('weight_change_status') }}"}
      - {name: note, data_type: varchar, description: "{{ doc('weight_change_note') }}"}
      - {name: interval_count, data_type: integer, description: "{{ doc('weight_change_intervals') }}"}

  - name: weight_change_prior_change
    description: >
      How a person's previous weight change and weight at entry predict their next change, from a
      multinomial regression.
    data_tests:
      - unique_key: {arguments: {columns: [panel, outcome, term]}}
    columns:
      - {name: panel, data_type: varchar, description: "{{ doc('panel') }}"}
      - {name: outcome, data_type: varchar, description: "A weight change, against stable weight."}
      - {name: term, data_type: varchar, description: "A previous change against stable weight, or a class of BMI at entry against normal weight."}
      - {name: ratio, data_type: double, description: The relative risk ratio.}
      - {name: ratio_lower, data_type: double, description: "{{ doc('lower') }}"}
      - {name: ratio_upper, data_type: double, description: "{{ doc('upper') }}"}
      - {name: likelihood_ratio, data_type: double, description: "{{ doc('likelihood_ratio') }}"}
      - {name: degrees_of_freedom, data_type: integer, description: The number of tested coefficients.}
      - {name: p_value, data_type: double, description: "{{ doc('likelihood_ratio_p_value') }}"}
      - {name: status, data_type: varchar, description: "{{ doc('weight_change_status') }}"}
      - {name: note, data_type: varchar, description: "{{ doc('weight_change_note') }}"}
      - {name: interval_count, data_type: integer, description: "{{ doc('weight_change_intervals') }}"}

  - name: weight_change_descriptives
    description: >
      A description of the people in each panel at entry, grouped by the weight changes that they
      went on to have. The figures are not weighted.
    data_tests:
      - unique_key: {arguments: {columns: [panel, history, characteristic, category]}}
    columns:
      - {name: panel, data_type: varchar, description: "{{ doc('panel') }}"}
      - {name: history, data_type: varchar, description: "all, always_stable, or a weight change that happened at least once. A person can have several."}
      - {name: characteristic, data_type: varchar, description: What is described.}
      - {name: category, data_type: varchar, description: "Its category, or mean."}
      - {name: statistic, data_type: varchar, description: "count, share or mean."}
      - {name: is_suppressed, data_type: boolean, description: "{{ doc('is_suppressed') }}"}
      - {name: person_count, data_type: bigint, description: "People for whom the characteristic is known: the denominator."}
      - {name: value, data_type: double, description: "The count, share or mean."}
      - {name: standard_deviation, data_type: double, description: The spread around a mean.}

  - name: bmi_trajectories
    description: >
      Mean body mass index (BMI) at each age among the people analysed in each panel, grouped by
      their class of BMI at entry.
    data_tests:
      - unique_key: {arguments: {columns: [panel, baseline_class, age]}}
    columns:
      - {name: panel, data_type: varchar, description: "{{ doc('panel') }}"}
      - {name: baseline_class, data_type: varchar, description: "underweight, normal, overweight, obese_1 or obese_2."}
      - {name: age, data_type: integer, description: Age at interview in completed years.}
      - {name: is_suppressed, data_type: boolean, description: "{{ doc('is_suppressed') }}"}
      - {name: person_count, data_type: bigint, description: People interviewed at that age.}
      - {name: mean_bmi, data_type: double, description: Mean BMI in kilograms per square metre.}
      - {name: mean_bmi_lower, data_type: double, description: "{{ doc('lower') }}"}
      - {name: mean_bmi_upper, data_type: double, description: "{{ doc('upper') }}"}
