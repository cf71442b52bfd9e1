models:
  - name: cause_death_versions
    description: Every loaded count of deaths by cause. One row per file, area, sex, year, age group and quantity, beside the value that is used.
  - name: cause_deaths
    description: Deaths from lung cancer and from all causes. One row per area, sex, year and five-year age group from 40, with 85 for 85 and over.
  - name: lung_cancer_deaths
    description: What the lung cancer models are fitted to. One row per forecast population, sex, year and age group, with its cohort and its smoking.
  - name: mortality_panels
    description: What the translation factors are fitted to. One row per panel (its variant), area, sex, year and age group from 50-54 to 80-84.
  - name: fit_lung_cancer
    description: Both lung cancer models, the rates that projections start from, and the holdout. One row, a bundle of tables.
  - name: fitted_lung_cancer_coefficients
    description: The lung cancer models' coefficients from the user's extracts. One row per population, variant, sex and term.
  - name: fitted_lung_cancer_holdout
    description: The holdout's errors on the user's extracts. One row per population, method, sex and period.
  - name: fitted_lung_cancer_rates
    description: "Lung cancer rates from the user's extracts. One row per population, sex, year from 1990 and age group: smoothed rates, and equation 1's."
  - name: lung_cancer_elasticities
    description: "One row per population, variant and sex: equation 1's coefficient on log years smoked."
  - name: lung_cancer_rates
    description: "One row per population, sex, year and age group: the rates that a projection can start from."
  - name: fit_translation_factors
    description: The factors from lung cancer to other-cause mortality, on each panel. One row, a bundle of tables.
  - name: fitted_translation_factors
    description: Translation factors from the user's extracts. One row per population, variant, sex and age group.
  - name: translation_factors
    description: The translation factors that are used. One row per population, variant, sex and age group from 50-54 to 80-84.
  - name: project_smoking
    description: Death rates, life expectancy and survival under each scenario's cohort smoking. One row per table.
  - name: smoking_coefficients
    description: Rows for model_coefficients. One row per population, model, sex and term.
  - name: smoking_figures
    description: Ours for the published figures on smoking, from 2010. One row per measure, sex and year.
