sources:
  - name: user
    schema: raw
    tables:
      - name: user_lung_cancer_deaths
        description: >
          Lung cancer deaths from age 40, for the smoking analysis. Where a loaded file from the
          World Health Organization or CDC WONDER has the same sex, year and age, your row replaces
          it.
        config: {meta: {key: [population, sex, year, age], only_for_papers: true}}
        columns:
          - {name: population, data_type: varchar, config: {meta: {default: USA, case: upper}}}
          - {name: sex, data_type: varchar, config: {meta: {case: lower}}}
          - {name: year, data_type: integer}
          - {name: age, data_type: integer, description: First age of the five-year group; 85 is 85 and over., config: {meta: {group_years: 5}}}
          - {name: lung_cancer_deaths, data_type: double}
          - {name: exposure, data_type: double, description: Person-years.}
          - {name: line, data_type: integer}
      - name: user_mortality_panel
        description: >
          Deaths from lung cancer and from all causes at ages 50-84, in ten or more countries or
          states. The smoking analysis estimates its translation factors from them.
        config: {meta: {key: [variant, area, sex, year, age], only_for_papers: true}}
        columns:
          - {name: variant, data_type: varchar, description: main replaces ours; any other name adds a sensitivity variant., config: {meta: {default: user_panel, case: lower, known: [main]}}}
          - {name: area, data_type: varchar}
          - {name: sex, data_type: varchar, config: {meta: {case: lower}}}
          - {name: year, data_type: integer}
          - {name: age, data_type: integer, description: First age of the five-year group; 85 is 85 and over., config: {meta: {group_years: 5}}}
          - {name: lung_cancer_deaths, data_type: double}
          - {name: all_deaths, data_type: double, description: "Deaths from all causes, lung cancer included."}
          - {name: exposure, data_type: double, description: Person-years.}
          - {name: line, data_type: integer}
      - name: user_translation_factors
        description: >
          The factors by which the smoking analysis turns a change in lung cancer into a change in
          deaths from other causes. Give both sexes, and every age group from 50-54 to 80-84.
        config: {meta: {key: [population, variant, sex, age], only_for_papers: true}}
        columns:
          - {name: population, data_type: varchar, config: {meta: {default: USA, case: upper}}}
          - {name: variant, data_type: varchar, description: main replaces ours; any other name adds a sensitivity variant., config: {meta: {default: user_factors, case: lower, known: [main]}}}
          - {name: sex, data_type: varchar, config: {meta: {case: lower}}}
          - {name: age, data_type: integer, description: First age of the five-year group., config: {meta: {group_years: 5}}}
          - {name: factor, data_type: double, description: "Change in log other-cause mortality per lung cancer death per 1,000 person-years."}
          - {name: standard_error, data_type: double, description: Without it the factor counts as exact., config: {meta: {optional: true}}}
          - {name: line, data_type: integer}
      - name: user_lung_cancer_rates
        description: >
          The lung cancer death rates from which the smoking analysis projects. Give both sexes, and
          every age group from 40-44 to 85 and over.
        config: {meta: {key: [population, sex, year, age], only_for_papers: true}}
        columns:
          - {name: population, data_type: varchar, config: {meta: {default: USA, case: upper}}}
          - {name: sex, data_type: varchar, config: {meta: {case: lower}}}
          - {name: year, data_type: integer}
          - {name: age, data_type: integer, description: First age of the five-year group; 85 is 85 and over., config: {meta: {group_years: 5}}}
          - {name: lung_cancer_rate, data_type: double, description: Deaths per person-year.}
          - {name: line, data_type: integer}
      - name: user_lung_cancer_elasticities
        description: >
          How strongly lung cancer follows a cohort's smoking: the coefficient of its log death rate
          on the log of years smoked before 40. Give both sexes.
        config: {meta: {key: [population, variant, sex], only_for_papers: true}}
        columns:
          - {name: population, data_type: varchar, config: {meta: {default: USA, case: upper}}}
          - {name: variant, data_type: varchar, description: main replaces ours; any other name adds a sensitivity variant., config: {meta: {default: main, case: lower, known: [main]}}}
          - {name: sex, data_type: varchar, config: {meta: {case: lower}}}
          - {name: elasticity, data_type: double}
          - {name: standard_error, data_type: double, description: Without it the elasticity counts as exact., config: {meta: {optional: true}}}
          - {name: line, data_type: integer}
