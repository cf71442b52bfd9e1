sources:
  - name: nhis
    description: National Health Interview Survey files, under their producers' variable names.
    schema: raw
    tables:
      - name: nhis_ipums
        description: IPUMS extracts, one row per file and person. Implied decimals are applied.
        config:
          # Either producer's files keep the survey fresh, so this check covers both tables.
          freshness: {error_after: {count: 730, period: day}}
          loaded_at_query: >
            {{ end_of_latest_year('select year from raw.nhis_ipums
            union all select srvy_yr from raw.nhis_nchs') }}
        columns:
          - {name: line, data_type: integer}
          - {name: year, data_type: integer}
          - {name: quarter, data_type: integer}
          - {name: strata, data_type: integer}
          - {name: psu, data_type: integer}
          - {name: nhispid, data_type: varchar}
          - {name: perweight, data_type: double}
          - {name: sampweight, data_type: double}
          - {name: partweight, data_type: double}
          - {name: mortwt, data_type: double}
          - {name: mortwtsa, data_type: double}
          - {name: height, data_type: double}
          - {name: weight, data_type: double}
          - {name: bmi, data_type: double}
          - {name: bmicalc, data_type: double}
          - {name: age, data_type: integer}
          - {name: smokagereg, data_type: integer}
          - {name: quityrs, data_type: integer}
          - {name: mortdody, data_type: integer}
          - {name: mortdodq, data_type: integer}
          # Decoded by the labels in each extract's codebook, since codes change between releases.
          - {name: sex, data_type: integer, config: &essential {meta: {labelled: true, essential: true}}}
          - {name: health, data_type: integer, config: *essential}
          - {name: lany, data_type: integer, config: *essential}
          - {name: latotal, data_type: integer, config: *essential}
          - {name: smokestatus2, data_type: integer, config: *essential}
          - {name: smokestatus1, data_type: integer, config: &labelled {meta: {labelled: true}}}
          - {name: racea, data_type: integer, config: *labelled}
          - {name: racenew, data_type: integer, config: *labelled}
          - {name: hispeth, data_type: integer, config: *labelled}
          - {name: hispyn, data_type: integer, config: *labelled}
          - {name: educ, data_type: integer, config: *labelled}
          - {name: educrec1, data_type: integer, config: *labelled}
          - {name: educrec2, data_type: integer, config: *labelled}
          - {name: marstat, data_type: integer, config: *labelled}
          - {name: region, data_type: integer, config: *labelled}
          - {name: pooryn, data_type: integer, config: *labelled}
          - {name: poverty, data_type: integer, config: *labelled}
          - {name: incimp1, data_type: integer, config: *labelled}
          - {name: incfam8296, data_type: integer, config: *labelled}
          - {name: proxysa, data_type: integer, config: *labelled}
          - {name: respond, data_type: integer, config: *labelled}
          - {name: mortstat, data_type: integer, config: *essential}
      - name: nhis_ipums_codes
        description: Each code that an extract uses, its first line, and its label in the codebook.
        columns:
          - {name: variable, data_type: varchar}
          - {name: code, data_type: integer}
          - {name: label, data_type: varchar}
          - {name: is_unlisted, data_type: boolean, description: Whether the variable has labels but this code has none.}
          - {name: line, data_type: integer}
      - name: nhis_nchs
        description: >
          NCHS files, one row per file and person. `file` is person, sample_adult, adult (from 2019)
          or partial_weights (2020).
        columns:
          - {name: file, data_type: varchar}
          - {name: line, data_type: integer}
          - {name: hhx, data_type: varchar}
          - {name: hhx_2020, data_type: varchar}
          - {name: wtfa, data_type: double}
          - {name: wtfa_sa, data_type: double}
          - {name: wtfa_a, data_type: double}
          - {name: wtsa_p, data_type: double}
          - {name: bmi, data_type: double}
          - {name: srvy_yr, data_type: integer}
          - {name: fmx, data_type: integer}
          - {name: px, data_type: integer}
          - {name: fpx, data_type: integer}
          - {name: intv_qrt, data_type: integer}
          - {name: stratum, data_type: integer}
          - {name: strat_p, data_type: integer}
          - {name: pstrat, data_type: integer}
          - {name: psu, data_type: integer}
          - {name: psu_p, data_type: integer}
          - {name: ppsu, data_type: integer}
          - {name: sex, data_type: integer}
          - {name: sex_a, data_type: integer}
          - {name: age_p, data_type: integer}
          - {name: agep_a, data_type: integer}
          - {name: origin, data_type: integer}
          - {name: origin_i, data_type: integer}
          - {name: hispan_i, data_type: integer}
          - {name: racerec, data_type: integer}
          - {name: racer_p, data_type: integer}
          - {name: racerp_i, data_type: integer}
          - {name: racerpi2, data_type: integer}
          - {name: hispallp_a, data_type: integer}
          - {name: educ, data_type: integer}
          - {name: educ1, data_type: integer}
          - {name: educ_a, data_type: integer}
          - {name: educp_a, data_type: integer}
          - {name: r_maritl, data_type: integer}
          - {name: marstat_a, data_type: integer}
          - {name: region, data_type: integer}
          - {name: ratcat_a, data_type: integer}
          - {name: phstat, data_type: integer}
          - {name: phstat_a, data_type: integer}
          - {name: la1ar, data_type: integer}
          - {name: proxysa, data_type: integer}
          - {name: proxy_a, data_type: integer}
          - {name: smkstat2, data_type: integer}
          - {name: smkcigst_a, data_type: integer}
          - {name: smkreg, data_type: integer}
          - {name: smkage_a, data_type: integer}
          - {name: smkqty, data_type: integer}
          - {name: smkqty_a, data_type: integer}
          - {name: aheight, data_type: integer}
          - {name: heighttc_a, data_type: integer}
          - {name: aweightp, data_type: integer}
          - {name: weightlbtc_a, data_type: integer}
      - name: nhis_mortality
        description: Linked deaths, one row per file and person.
        columns:
          - {name: line, data_type: integer}
          - {name: publicid, data_type: varchar}
          - {name: eligstat, data_type: integer}
          - {name: mortstat, data_type: integer}
          - {name: dodqtr, data_type: integer}
          - {name: dodyear, data_type: integer}
          - {name: wgt_new, data_type: double}
          - {name: sa_wgt_new, data_type: double}
