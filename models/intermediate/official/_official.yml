models:
  - name: official_life_expectancy
    description: >
      One row per source, edition, alternative, sex, year and age: the US life expectancy that an
      official body published, from the user's Social Security files and from the starter. The
      alternative is historical, low_cost, high_cost or, for any body's main forecast, intermediate.
