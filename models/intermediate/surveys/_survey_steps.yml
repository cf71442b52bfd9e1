models:
  - name: nhis_records
    description: "One row per set of files and adult: every IPUMS extract, and NCHS's files joined within a year."
  - name: nhis_samples
    description: "One row per set of files and survey year: what it holds, and whether it is the one used."
  - name: nhis_gaps
    description: The years in which NHIS lacks a variable that other years have. One row per such variable.
  - name: nhanes_quality
    description: Rows for data_quality. One row per check on how the NHANES files fit together.
