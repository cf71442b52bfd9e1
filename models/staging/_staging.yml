models:
  - name: stg_cisnet
    description: CISNET's rates of starting and quitting smoking. One row per sex, birth year and age below 40.
  - name: stg_hmd
    description: The Human Mortality Database's rates, deaths, exposures and life tables. One row per file, sex, year and age.
  - name: stg_rand_hrs
    description: The Health and Retirement Study. One row per RAND HRS interview, in the columns of a long panel.
  - name: stg_meps
    description: The Medical Expenditure Panel Survey's ratings of health. One row per person with a weight for the adults' questionnaire.
  - name: stg_nhanes_bmx
    description: NHANES's measured height and weight. One row per examined participant.
  - name: stg_nhanes_demo
    description: NHANES's demographics, weights and survey design. One row per participant.
  - name: stg_nhanes_huq
    description: NHANES's self-rated health. One row per participant.
  - name: stg_nhanes_mortality
    description: NHANES's linked deaths. One row per survey and participant who was eligible for linkage.
  - name: stg_nhanes_pfq
    description: NHANES's limitations of activity. One row per participant.
  - name: stg_nhanes_smq
    description: NHANES's smoking histories. One row per participant.
  - name: stg_nhanes_whq
    description: NHANES's reported and recalled weights. One row per participant.
  - name: stg_nhanes_iii
    description: NHANES III, of 1988-1994. One row per adult in both files, named as in nhanes_people.
  - name: stg_nhis_ipums
    description: NHIS as IPUMS harmonises it. One row per IPUMS extract and person.
  - name: stg_nhis_ipums_codes
    description: What IPUMS's codes mean. One row per IPUMS extract, variable and code in use.
  - name: stg_nhis_mortality
    description: NHIS's linked deaths. One row per person who was eligible for linkage.
  - name: stg_nhis_nchs
    description: NHIS from NCHS's own files. One row per NCHS file and person, of any age, under the names of stg_nhis_ipums.
  - name: stg_ssa
    description: The Social Security Trustees' life tables. One row per report, alternative, sex, year and age.
  - name: stg_who_portal
    description: Lung cancer deaths from WHO's portal. One row per file, country, sex, year and five-year age group from 40, with 85 for 85 and over.
  - name: stg_who_raw
    description: Deaths and populations from WHO's raw files. One row per file, country, sex, year, quantity and five-year age group, with 85 for 85 and over.
  - name: stg_wonder
    description: Deaths and populations from CDC WONDER. One row per file, area, sex, year, quantity and five-year age group, with 85 for 85 and over.
