models:
  - name: unused_sources
    description: >
      Files that were read, but whose rows reach no result, with the reason. One row per file.
