name: build
title: Files, checks and settings
part: appendix
needs: ""

findings:
  - sql: |
      select
          null as population, count(*) as checks, count(*) filter (status = 'flagged') as flagged
      from marts.data_quality
    text: >-
      Of {{ checks }} checks and counts, {{ flagged }} flagged something that was dropped, floored,
      filled in or worth a look. A failed check stops a build, so a release holds none.

figures:
  - name: analysis_status
    title: What each analysis ran on
    kind: table
    controls: [status]
    series: status
    sql: |
      select population, analysis, part, status, input_origin, note
      from marts.analysis_status
      order by all

  # Folders are left off, since the report is made to be sent on.
  - name: source_files
    title: Files
    kind: table
    sql: |
      select
          parse_filename(file) as file, format, producer, vintage, terms, row_count, is_used,
          unused_because, left(sha256, 12) as sha256
      from marts.sources
      order by producer, file

  - name: data_quality
    title: Checks and counts
    kind: table
    controls: [status, stage]
    series: stage
    sql: |
      select status, stage, parse_filename(subject) as subject, check_name, affected_count, detail
      from marts.data_quality
      order by all

  - name: settings
    title: Settings
    kind: table
    sql: |
      select key as setting, cast(value as varchar) as value
      from marts.release, json_each(settings)
      order by setting
