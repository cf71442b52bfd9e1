# Categories are checked against each extract's own codebook, in the reader and in dbt.
- query: |
    select coalesce(year, -1) as year, if(age >= 997 and age <= 999, null, age) as age,
        min(line) as line
    from extract group by all order by line
  place: [line]
  expectations:
    - name: year_range
      type: expect_column_values_to_be_between
      kwargs: {column: year, min_value: 1963, max_value: 2100}
      problem: YEAR is missing or not a year of the survey
    - name: age_range
      type: expect_column_values_to_be_between
      kwargs: {column: age, min_value: 0, max_value: 99}
      problem: AGE is outside 0 to 99

- query: |
    select year,
        coalesce(min(least(perweight, sampweight, partweight, mortwt, mortwtsa)), 0) as least_weight,
        count(*) filter (perweight is null and sampweight is null) as unweighted_people,
        count(age) as known_ages,
        count(sex) as known_sexes,
        coalesce(max(bmi), 0) as greatest_bmi,
        coalesce(max(bmicalc) filter (bmicalc != 996), 0) as greatest_bmicalc,
        count(*) filter (mortdody < year) as deaths_before_interview,
        round(coalesce(
            nullif(sum(perweight) filter (age >= 18), 0), sum(sampweight) filter (age >= 18), 0
        ) / 1e6) as adult_millions,
        -- Within a few percent, the US has had 2.4 million more adults each year since 1960.
        round(adult_millions / (113 + 2.4 * (year - 1960)), 2) as share_of_us_adults
    from extract group by year order by year
  place: [year]
  expectations:
    - weights_not_negative
    - name: weights_present
      type: expect_column_values_to_be_between
      kwargs: {column: unweighted_people, max_value: 0}
      problem: people have neither PERWEIGHT nor SAMPWEIGHT, and count for nothing
      severity: warning
    - name: age_present
      type: expect_column_values_to_be_between
      kwargs: {column: known_ages, min_value: 1}
      problem: AGE is empty for a whole year
    - name: sex_present
      type: expect_column_values_to_be_between
      kwargs: {column: known_sexes, min_value: 1}
      problem: SEX is empty for a whole year
    - name: bmi_range
      type: expect_column_values_to_be_between
      kwargs: {column: greatest_bmi, max_value: 100}
      problem: BMI is above 100, as it would be without its decimal point
    - name: bmicalc_range
      type: expect_column_values_to_be_between
      kwargs: {column: greatest_bmicalc, max_value: 200}
      problem: BMICALC is above 200, as it would be without its decimal point
    - name: death_after_interview
      type: expect_column_values_to_be_between
      kwargs: {column: deaths_before_interview, max_value: 0}
      problem: MORTDODY is before the survey year
      severity: warning
    - name: weighted_total
      type: expect_column_values_to_be_between
      kwargs: {column: share_of_us_adults, min_value: 0.85, max_value: 1.15}
      problem: the weights do not add up to the adult US population
      severity: warning

- query: |
    -- Sorting millions of IDs is quicker than count(distinct).
    with people as (select hash(year, nhispid) as id from extract where nhispid is not null)
    select count(*) as repeats from (from people qualify id = lag(id) over (order by id))
  expectations:
    - name: person_unique
      type: expect_column_values_to_be_between
      kwargs: {column: repeats, max_value: 0}
      problem: an NHISPID stands twice
      remedy: Use the extract as IPUMS made it; a spreadsheet rounds these 16-digit IDs
