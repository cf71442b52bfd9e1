cohortspan:
  target: working
  outputs:
    working:
      type: duckdb
      path: "{{ env_var('COHORTSPAN_WORKING_DATABASE', 'target/working.duckdb') }}"
      # Most may be waiting for the workers that run the studies.
      threads: 4
      config_options:
        # One thread per query fixes the order of floating-point sums, so builds repeat exactly.
        threads: 1
        # Beyond this, queries on millions of respondents spill to disk.
        memory_limit: "{{ env_var('COHORTSPAN_DUCKDB_MEMORY', '1GB') }}"
        # Trying these on simulated figures takes a third of the time of writing them, and saves nothing.
        disabled_compression_methods: alp,alprd,fsst
        autoinstall_known_extensions: false
