sources:
  - name: build
    description: What `cohortspan build` was given. All three are empty under plain dbt.
    schema: raw
    tables:
      - name: build_settings
        description: One row, with the validated settings as JSON.
        columns:
          - {name: document, data_type: varchar}
      - name: build_sources
        description: One row per input file or archive member.
        columns:
          - {name: source_id, data_type: varchar}
          - {name: file, data_type: varchar}
          - {name: sha256, data_type: varchar}
          - {name: format, data_type: varchar}
          - {name: producer, data_type: varchar}
          - {name: terms, data_type: varchar}
          - {name: vintage, data_type: varchar}
          - {name: unused_because, data_type: varchar}
          - {name: row_count, data_type: bigint}
      - name: build_checks
        description: One row per file and Great Expectations check or reader's count.
        columns:
          - {name: file, data_type: varchar}
          - {name: check_name, data_type: varchar}
          - {name: status, data_type: varchar}
          - {name: affected_count, data_type: bigint}
          - {name: detail, data_type: varchar}
