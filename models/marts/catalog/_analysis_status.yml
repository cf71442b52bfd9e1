# The parts that every population should have. macros/catalog/status_rows.sql says how an entry is read.
models:
  - name: analysis_status
    description: >
      What each analysis ran on, and which files it needs where it could not run.
    data_tests:
      - unique_key: {arguments: {columns: [population, analysis, part]}}
      - every_row:
          name: analysis_status_is_known
          arguments:
            holds: status in ('complete', 'partial', 'not_run') and note is not null
    columns:
      - {name: population, data_type: varchar, description: "{{ doc('population') }}"}
      - {name: analysis, data_type: varchar, description: The analysis.}
      - {name: part, data_type: varchar, description: An input or a part of the analysis.}
      - {name: status, data_type: varchar, description: "complete, partial or not_run."}
      - {name: input_origin, data_type: varchar, description: "{{ doc('input_origin') }}"}
      - {name: note, data_type: varchar, description: "What was used, or what is needed."}
    config:
      meta:
        mortality:
          - analysis: life_expectancy
            from: ref('populations')
            origin: min(input_origin)
            note:
              - Death rates for {min(first_year)} to {max(last_year)}.
              - min(input_origin) = 'starter':
                  - From {(select min(year) from ref('supplied_death_rates') where is_graduated)} they are our graduation of HMD's.
                  - Add HMD's Mx_1x1.txt to use your own.
            needs:
              death_rates: Needs death rates.
          - analysis: trustees_comparison
            only: where population = 'USA'
            from: (select 'USA' as population, input_origin from ref('official_life_expectancy') where source = 'SSA')
            origin: min(input_origin)
            note:
              min(input_origin) = 'starter': Every tenth year. Add SSA's PerLifeTables CSV files for the rest.
              otherwise: Beside the default series.
            needs:
              life_expectancy: Needs SSA's PerLifeTables CSV files.

        smoking:
          - analysis: smoking
            from: ref('lung_cancer_rates')
            origin: arg_max(input_origin, year)
            note: Rates for {min(year)} to {max(year)}.
            needs:
              lung_cancer_rates: Add lung cancer deaths from the WHO Mortality Database or CDC WONDER, or a lung_cancer_rates table.
          - analysis: smoking
            from: ref('lung_cancer_elasticities') where variant = 'main'
            origin: min(input_origin)
            note:
              min(input_origin) = 'starter': Fitted on CISNET's series. Add lung cancer deaths from the WHO Mortality Database or CDC WONDER to refit it.
              min(input_origin) = 'user_table': Your elasticities.
              otherwise: Fitted on the baseline cohort histories.
            failures: >
              (select population, 'lung_cancer_model' as part, format('Your data cannot fit {}: {}.', variant, reason) as failure
              from ref('fit_lung_cancer.failures'))
            needs:
              lung_cancer_model: Add lung cancer deaths from the WHO Mortality Database or CDC WONDER, and cohort smoking histories.
          - analysis: smoking
            from: ref('translation_factors')
            part: if(variant = 'main', 'translation_factors', 'alternative_factors')
            origin: min(input_origin)
            note: "Variants: {string_agg(distinct variant, ', ' order by variant)}."
            failures: >
              (select population, if(variant = 'main', 'translation_factors', 'alternative_factors') as part,
              format('Your data cannot fit {}: {}.', variant, reason) as failure
              from ref('fit_translation_factors.failures'), ref('populations'))
            needs:
              translation_factors: Add WHO's deaths for 21 countries, or a translation_factors table.
              alternative_factors: Add WONDER exports by state (lung cancer, and all causes), a mortality_panel table or a translation_factors table.
          - analysis: smoking
            from: ref('lung_cancer_holdout')
            origin: min(input_origin)
            note: Fitted through 1999, and tested on {min(first_year)} to {max(last_year)}.
            needs:
              holdout: Add lung cancer deaths from the WHO Mortality Database or CDC WONDER, for ten years before 2000 and some after.
          - analysis: smoking
            from: ref('project_smoking.effects')
            note: &base_years From {array_to_string(list_sort(list(distinct base_year)), ' and ')}.
            needs:
              projection: It needs cohort smoking histories, the lung cancer model, translation factors, and a base_year that has both death rates and lung cancer rates.

        obesity:
          - analysis: obesity
            from: ref('project_obesity.bases')
            origin: arg_max(input_origin, base_year)
            note: "{string_agg(base_year || ' starts from ' || survey || ' with ' || transition_model || '.', ' ' order by base_year)}"
            needs:
              projection:
                population in (select population from ref('project_obesity.supported')): >-
                  The surveys and death rates support a base_year from
                  {(select min(year) || ' to ' || max(year) from ref('project_obesity.supported') where population = populations.population)},
                  and before last_projection_year.
                otherwise: >-
                  It needs, by the base year and last_fit_year, three surveys from 1999 on of measured BMI at 25-84 and one of
                  BMI recalled at 25 (bmi_distributions), and the transition, hazard and survival models (bmi_coefficients).
          - analysis: obesity
            from: ref('life_expectancy_effects') where driver = 'combined'
            note: The product of the smoking and the obesity projections from one base year.
            needs:
              combined_effect: It needs the smoking and the obesity projections from one base year.
          - analysis: obesity
            from: ref('bmi_validation')
            partial: population = 'USA' and count(distinct transition_model) filter (first_year <= 1999) < 2
            note:
              - Predicted against measured BMI, through {max(last_year)}.
              - status = 'partial': The paper's check of 2000 needs NHANES III, and that of 1990 also NHANES II (1976-1980) as a bmi_distributions table.
            needs:
              validation: It needs a transition model, and measured BMI with population counts ten years apart.

        quality_adjusted:
          - analysis: quality_adjusted
            from: ref('smoking_bmi_shares')
            origin: arg_max(input_origin, first_year)
            note: >-
              {count(distinct first_year)} surveys from {min(first_year)} to {max(last_year)}, of which
              {count(distinct first_year) filter (input_origin = 'starter')} are the starter's.
            needs:
              smoking_bmi_shares: Add a smoking_bmi_shares table.
          - analysis: quality_adjusted
            from: ref('smoking_bmi_hazard_ratios') qualify bool_or(variant = 'main') over (partition by population)
            origin: min(input_origin) filter (variant = 'main')
            note: "Variants: {string_agg(distinct variant, ', ' order by variant)}."
            failures: ref('fit_smoking_bmi_hazards.failures')
            needs:
              hazard_ratios: Add a smoking_bmi_hazard_ratios table with the variant main.
          - analysis: quality_adjusted
            from: ref('utilities')
            part: if(term = 'mean_utility', 'utility_norms', 'utility_decrements')
            origin: min(input_origin)
            note:
              min(input_origin) = 'published': Published figures. Add MEPS 2003 (HC-079) to fit them.
              min(input_origin) = 'extracts': Fitted on MEPS 2003.
              otherwise: Your table.
            failures: ref('fit_utilities.failures')
            needs:
              utility_norms: Add a utility_norms table.
              utility_decrements: Add a utility_decrements table.
          - analysis: quality_adjusted
            from: ref('quality_adjusted_life_expectancy')
            note: *base_years
            needs:
              projection: It needs the other parts, and a base_year with death rates, three surveys in the 15 years before it, and one of them in the last two.
