seeds:
  - name: graduated_us_death_rates
    description: >
      One row per sex, year and age below 100: our own graduation of the Human Mortality Database's
      newest US death rates, for the years that hmd_us_death_rates lacks or that have been revised
      since. scripts/graduate_death_rates.py writes it.
