sources:
  - name: user
    schema: raw
    tables:
      - name: user_smoking_bmi_shares
        description: >
          The share of adults in each of 16 groups, formed by four smoking statuses and four classes
          of body mass index (BMI), for quality-adjusted life expectancy. Give three or more
          surveys.
        config: {meta: {key: [population, first_year, age, smoking_status, bmi_class], only_for_papers: true}}
        columns:
          - {name: population, data_type: varchar, config: {meta: {default: USA, case: upper}}}
          - {name: first_year, data_type: integer, description: The survey's first year.}
          - {name: last_year, data_type: integer}
          - {name: age, data_type: integer, description: "First age of the five-year group, from 20; 80 is 80 and over.", config: {meta: {group_years: 5, open_from: 80}}}
          - {name: smoking_status, data_type: varchar, description: "never, former_10_years_or_more, former_under_10_years or current.", config: {meta: {case: lower}}}
          - {name: bmi_class, data_type: varchar, description: "normal, overweight, obese_1 or obese_2.", config: {meta: {case: lower}}}
          - {name: share, data_type: double, description: The share of the age group that is in this group., config: {meta: {share: true}}}
          - {name: effective_sample_size, data_type: double, description: The whole age group's sample size divided by its design effect.}
          - {name: line, data_type: integer}
      - name: user_smoking_bmi_hazard_ratios
        description: >
          Hazard ratios of death in the 16 groups of smoking status and body mass index (BMI), for
          quality-adjusted life expectancy. Give one set for ages below 60, and one for ages from
          60.
        config: {meta: {key: [population, variant, from_age, smoking_status, bmi_class], only_for_papers: true}}
        columns:
          - {name: population, data_type: varchar, config: {meta: {default: USA, case: upper}}}
          - {name: variant, data_type: varchar, description: main replaces ours; any other name adds a sensitivity variant., config: {meta: {default: main, case: lower, known: [main]}}}
          - {name: from_age, data_type: integer, description: 18 or 60.}
          - {name: smoking_status, data_type: varchar, description: "never, former_10_years_or_more, former_under_10_years or current.", config: {meta: {case: lower}}}
          - {name: bmi_class, data_type: varchar, description: "normal, overweight, obese_1 or obese_2.", config: {meta: {case: lower}}}
          - {name: hazard_ratio, data_type: double}
          - {name: log_standard_error, data_type: double, description: The standard error of its log. Without it the ratio counts as exact., config: {meta: {optional: true}}}
          - {name: line, data_type: integer}
      - name: user_utility_decrements
        description: "The quality of life lost by current smokers, and in each class above normal weight."
        config: {meta: {key: [population, term], only_for_papers: true}}
        columns:
          - {name: population, data_type: varchar, config: {meta: {default: USA, case: upper}}}
          - {name: term, data_type: varchar, description: "current_smoker, overweight, obese_1 or obese_2.", config: {meta: {case: lower}}}
          - {name: decrement, data_type: double, description: "The loss, on the scale from 0 to 1."}
          - {name: standard_error, data_type: double, description: Without it the decrement counts as exact., config: {meta: {optional: true}}}
          - {name: line, data_type: integer}
      - name: user_utility_norms
        description: >
          The population's mean quality of life, from 0 to 1, at the ages that you choose. Ages
          between them are interpolated.
        config: {meta: {key: [population, age], only_for_papers: true}}
        columns:
          - {name: population, data_type: varchar, config: {meta: {default: USA, case: upper}}}
          - {name: age, data_type: integer}
          - {name: mean_utility, data_type: double, config: {meta: {share: true}}}
          - {name: line, data_type: integer}
