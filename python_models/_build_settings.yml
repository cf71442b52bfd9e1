models:
  - name: build_settings
    description: One row, with each setting in a column, and all of them as JSON in `document`.
