models:
  - name: life_tables
    description: >
      Complete period life tables: what each year's death rates imply, observed and then forecast.
      One row per population, scenario, sex, year and age from 0 to 110. A scenario has only its
      projected years. Both sexes together are weighted by exposures, carried forward along each
      cohort, or by the two tables' survivors where there are no exposures.
    data_tests:
      - unique_key: {arguments: {columns: [population, scenario, sex, year, age]}}
      - every_row:
          name: life_tables_are_ordered
          arguments:
            holds: >
              remaining_years > 0 and death_probability between 0 and 1 and survivors <= 1
              and (not is_projected or remaining_years_lower <= remaining_years_upper)
    columns:
      - {name: population, data_type: varchar, description: "{{ doc('population') }}"}
      - {name: scenario, data_type: varchar, description: "{{ doc('scenario') }}"}
      - {name: sex, data_type: varchar, description: "female, male or both."}
      - {name: year, data_type: integer, description: "{{ doc('year') }}"}
      - {name: age, data_type: integer, description: "Exact age at the start of the year of age. 110 is the open interval, 110 and over."}
      - {name: death_rate, data_type: double, description: "Deaths per person-year at this age."}
      - {name: death_rate_lower, data_type: double, description: "{{ doc('lower') }}"}
      - {name: death_rate_upper, data_type: double, description: "{{ doc('upper') }}"}
      - {name: death_probability, data_type: double, description: "The chance that someone of this exact age dies before their next birthday."}
      - {name: survivors, data_type: double, description: "The share alive at this age, of those alive at the table's first age."}
      - {name: years_lived, data_type: double, description: "Years lived at this age, for each person alive at the first age."}
      - {name: remaining_years, data_type: double, description: "Life expectancy at this age, if the year's death rates held for life."}
      - {name: remaining_years_lower, data_type: double, description: "{{ doc('lower') }}"}
      - {name: remaining_years_upper, data_type: double, description: "{{ doc('upper') }}"}
      - {name: is_projected, data_type: boolean, description: "False where the year is observed, and true where it is the default forecast. Only forecasts have intervals."}
      - {name: is_default, data_type: boolean, description: "True for the baseline scenario."}

  - name: cohort_life_tables
    description: >
      Life tables that follow the people born in one year, through observed and then forecast death
      rates, until all have died. One row per population, scenario, sex, birth year and age, from
      the first age that the data reach. Years past last_projection_year continue the same
      forecast, so the youngest cohorts' figures are mostly extrapolation.
    data_tests:
      - unique_key: {arguments: {columns: [population, scenario, sex, birth_year, age]}}
      - every_row:
          name: cohort_life_tables_are_ordered
          arguments:
            holds: >
              remaining_years > 0 and death_probability between 0 and 1 and survivors <= 1
              and (not is_projected or remaining_years_lower <= remaining_years_upper)
    columns:
      - {name: population, data_type: varchar, description: "{{ doc('population') }}"}
      - {name: scenario, data_type: varchar, description: "{{ doc('scenario') }}"}
      - {name: sex, data_type: varchar, description: "female, male or both."}
      - {name: birth_year, data_type: integer, description: "The year of birth. The cohort meets the rate of age x in the year birth_year + x."}
      - {name: age, data_type: integer, description: "Exact age at the start of the year of age. 110 is the open interval, 110 and over."}
      - {name: year, data_type: integer, description: "birth_year plus age."}
      - {name: death_rate, data_type: double, description: "Deaths per person-year at this age."}
      - {name: death_rate_lower, data_type: double, description: "{{ doc('lower') }}"}
      - {name: death_rate_upper, data_type: double, description: "{{ doc('upper') }}"}
      - {name: death_probability, data_type: double, description: "The chance that someone of this exact age dies before their next birthday."}
      - {name: survivors, data_type: double, description: "The share alive at this age, of those alive at the table's first age."}
      - {name: years_lived, data_type: double, description: "Years lived at this age, for each person alive at the first age."}
      - {name: remaining_years, data_type: double, description: "Years that those who reach this age can expect, at the rates that they go on to meet. It has an interval if any of those is forecast."}
      - {name: remaining_years_lower, data_type: double, description: "{{ doc('lower') }}"}
      - {name: remaining_years_upper, data_type: double, description: "{{ doc('upper') }}"}
      - {name: annuity_factor, data_type: double, description: "The value at this age of 1 a year for life, paid in advance, at the setting discount_rate. The last payment is at 110."}
      - {name: annuity_factor_lower, data_type: double, description: "{{ doc('lower') }}"}
      - {name: annuity_factor_upper, data_type: double, description: "{{ doc('upper') }}"}
      - {name: is_projected, data_type: boolean, description: "True where this year of age falls in a year that is forecast."}
      - {name: is_default, data_type: boolean, description: "True for the baseline scenario."}
