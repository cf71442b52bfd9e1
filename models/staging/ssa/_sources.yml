sources:
  - name: ssa
    description: The Social Security Administration's period life tables, past and projected.
    schema: raw
    tables:
      - name: ssa
        description: One row per file, year and age.
        config:
          freshness: {error_after: {count: 365, period: day}}
          loaded_at_query: >
            {{ end_of_latest_year('select report_year as year from raw.ssa') }}
        columns:
          - {name: report_year, data_type: integer, description: The year of the Trustees Report.}
          - {name: alternative, data_type: varchar, description: "historical, low_cost, intermediate or high_cost"}
          - {name: sex, data_type: varchar}
          - {name: year, data_type: integer}
          - {name: age, data_type: integer}
          - {name: death_probability, data_type: double}
          - {name: remaining_years, data_type: double}
          - {name: line, data_type: integer}
