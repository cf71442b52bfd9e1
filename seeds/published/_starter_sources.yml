seeds:
  - name: starter_sources
    description: >
      One row per producer behind the tables that come with cohortspan, with its terms. `estimates`
      is a pattern for the `estimate/series` of input_origins that rest on it; empty means always.
  - name: official_us_forecasts
    description: >
      One row per source, edition, sex, tenth year and age: US period life expectancy in the Social
      Security Trustees Report, the Congressional Budget Office's Demographic Outlook and the United
      Nations' World Population Prospects. scripts/starter_official_forecasts.py writes it.
