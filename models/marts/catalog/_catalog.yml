models:
  - name: sources
    description: >
      One row per input file, and per source behind the starter and built-in tables that this
      release rests on, with its producer and terms of use.
    data_tests:
      - unique_key: {arguments: {columns: [file]}}
    columns:
      - {name: file, data_type: varchar, description: "Path of the file, followed by ! and the member where it is an archive. Otherwise starter: or built_in:, and the source's name."}
      - {name: format, data_type: varchar, description: The format that it was recognised as.}
      - {name: producer, data_type: varchar, description: Who produced the data.}
      - {name: vintage, data_type: varchar, description: "The edition or date that the file states, if any."}
      - {name: terms, data_type: varchar, description: "The producer's terms of use, in brief."}
      - {name: sha256, data_type: varchar, description: SHA-256 of the file on disk.}
      - {name: row_count, data_type: bigint, description: Rows landed from it.}
      - {name: is_used, data_type: boolean, description: "Whether any of its rows reach a result. input_origins says where a fit to them lost to the starter's."}
      - {name: unused_because, data_type: varchar, description: Why none do.}
      - {name: used_for, data_type: varchar, description: "For a source that comes with cohortspan, what we take from it."}

  - name: release
    description: >
      One row that describes this release.
    data_tests:
      - unique_key: {arguments: {columns: [release]}}
    columns:
      - {name: release, data_type: integer, description: The release's number.}
      - {name: built_at, data_type: timestamp, description: "When it was built, in UTC."}
      - {name: format_version, data_type: integer, description: Version of the warehouse's stored format.}
      - {name: code_version, data_type: varchar, description: Version of cohortspan.}
      - {name: code_hash, data_type: varchar, description: "SHA-256 over the code, models and seeds that built it."}
      - {name: settings, data_type: varchar, description: "Every setting, as JSON."}

  - name: model_coefficients
    description: >
      The coefficients of every fitted model, on the model's own scale (usually log).
    data_tests:
      - unique_key: {arguments: {columns: [population, analysis, model, outcome, health_measure, sex, term]}}
    columns:
      - {name: population, data_type: varchar, description: "{{ doc('population') }}"}
      - {name: analysis, data_type: varchar, description: The analysis that fitted the model.}
      - {name: model, data_type: varchar, description: The model or specification.}
      - {name: outcome, data_type: varchar, description: What the model explains.}
      - {name: health_measure, data_type: varchar, description: "The health measure, where the outcome depends on one."}
      - {name: sex, data_type: varchar, description: "{{ doc('sex') }}"}
      - {name: term, data_type: varchar, description: The covariate.}
      - {name: coefficient, data_type: double, description: The estimate.}
      - {name: standard_error, data_type: double, description: Its standard error.}
      - {name: coefficient_lower, data_type: double, description: "{{ doc('lower') }}"}
      - {name: coefficient_upper, data_type: double, description: "{{ doc('upper') }}"}
