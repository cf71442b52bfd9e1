models:
  - name: official_forecasts
    description: >
      One row per population, source, edition, sex, year and age: an official forecast of period
      life expectancy, with ours beside it. The starter has the latest editions for every tenth
      year, and Social Security files that you load add every year and age. Each body starts from
      its own data, so part of a difference is there before the forecast begins.
    data_tests:
      - unique_key: {arguments: {columns: [population, source, vintage, sex, year, age]}}
    columns:
      - {name: population, data_type: varchar, description: "{{ doc('population') }}"}
      - {name: source, data_type: varchar, description: "SSA (the Social Security Trustees), UN WPP (the United Nations' World Population Prospects) or CBO (the Congressional Budget Office)."}
      - {name: vintage, data_type: integer, description: The year of the edition.}
      - {name: sex, data_type: varchar, description: "female, male or both."}
      - {name: year, data_type: integer, description: "{{ doc('year') }}"}
      - {name: age, data_type: integer, description: "{{ doc('age') }}"}
      - {name: remaining_years, data_type: double, description: "The official figure. For the Trustees, it is their intermediate one."}
      - {name: remaining_years_lower, data_type: double, description: "Its lower bound, where there is one."}
      - {name: remaining_years_upper, data_type: double, description: "Its upper bound, where there is one."}
      - {name: interval_kind, data_type: varchar, description: "95%, or the Trustees' low- and high-cost scenarios, which carry no probability."}
      - {name: our_remaining_years, data_type: double, description: The baseline figure of life_tables.}
      - {name: our_remaining_years_lower, data_type: double, description: "{{ doc('lower') }}"}
      - {name: our_remaining_years_upper, data_type: double, description: "{{ doc('upper') }}"}
      - {name: difference_years, data_type: double, description: Ours less the official figure.}
      - {name: is_projected, data_type: boolean, description: "Whether ours is a forecast. If not, it is what has since been observed."}
      - {name: basis, data_type: varchar, description: "Whether the official figure is as published, computed from published rates, or second-hand: taken from a copy that was not compared with the original."}
      - {name: input_origin, data_type: varchar, description: "{{ doc('input_origin') }}"}
