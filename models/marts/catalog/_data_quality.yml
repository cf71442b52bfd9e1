# The counts made while modelling. macros/catalog/quality_rows.sql says how an entry is read.
models:
  - name: data_quality
    description: >
      Every check that ran, and a count of everything dropped, floored or filled in. A failed check
      stops the build, so a release holds only passed and flagged ones.
    data_tests:
      - unique_key: {arguments: {columns: [stage, subject, check_name]}}
    columns:
      - {name: stage, data_type: varchar, description: "extract for checks on a file, model for counts made while modelling, test for dbt tests."}
      - {name: subject, data_type: varchar, description: "The file, population or analysis that was checked."}
      - {name: check_name, data_type: varchar, description: The check.}
      - {name: status, data_type: varchar, description: passed or flagged.}
      - {name: affected_count, data_type: bigint, description: "How many rows, cells or people it found."}
      - {name: detail, data_type: varchar, description: "What the count means, or where the first case is."}
    config:
      meta:
        hmd:
          - from: ref('hmd_vintages') left join (select population, sex, year, age, true as has_rate from ref('hmd_death_rates')) using (population, sex, year, age)
            subject: "{population}"
            checks:
              hmd_cells_revised:
                count: count(distinct (quantity, sex, year, age)) filter (older_source_id is not null and value is distinct from older_value)
                detail: Cells where a newer HMD vintage replaced a different older value.
              hmd_years_without_rates:
                count: count(distinct year) filter (has_rate is null)
                detail: Years left out because only their deaths or only their exposures are loaded.
          - from: ref('hmd_death_rates')
            subject: "{population}"
            checks:
              hmd_vintages_mixed:
                where: mixes_vintages
                detail: Rates made of deaths and exposures that HMD last modified on different days.

        mortality:
          - from: ref('death_rates')
            subject: "{population}"
            checks:
              old_age_rates_modelled:
                where: is_modelled
                detail: "Rates taken from a logistic curve: from 100, from 90 once one is missing, zero or absurd, or within an open group."
          - from: ref('supplied_death_rates') left join ref('death_rates') as used using (population, sex, year, age)
            subject: "{population}"
            checks:
              incomplete_years_dropped:
                count: count(distinct year) filter (used.year is null)
                detail: Years left out because a sex lacks a death rate below age 90.

        health:
          - from: ref('health_answers') where age >= 20 and weight > 0
            subject: USA {health_measure}
            checks:
              health_answer_unknown:
                where: is_unhealthy is null
                detail: People from 20 with a weight and no answer, left out of prevalence.

        cohort:
          - from: ref('cohort_respondents') where smoking_weight > 0 and smoking_status is not null
            subject: USA
            checks:
              smoking_history_incomplete:
                count: count(*) - (select coalesce(sum(people), 0) from ref('recalled_smoking'))
                detail: Adults who gave a smoking status but no history, or whose age is top-coded. Where the ages were asked for, similar smokers take their weight.

        nhis:
          - from: (select *, year = 2020 and bool_or(year = 2019) over () as follows_2019 from ref('nhis_samples') where is_used)
            subject: nhis
            checks:
              unknown_age_or_sex:
                count: sum(unknown_count)
                detail: People left out for want of an age or sex.
              no_person_weight:
                count: sum(record_count) filter (not has_person_weight and year < 2019)
                detail: Adults before 2019 whose file has no person weight. Their sample weight is used.
              no_sample_weight:
                count: sum(record_count) filter (not has_sample_weight and year >= 1997 and list_has_any(measures, ['smoking', 'weight']))
                detail: Adults from 1997 whose file has smoking or weight but no sample weight. Their person weight is used.
              no_partial_weights:
                count: sum(record_count) filter (follows_2019 and not has_partial_weight)
                detail: Adults of 2020, some of whom also answered in 2019. Add PARTWEIGHT or adultpart20.csv.
              interviewed_again_in_2020:
                count: sum(record_count - partial_weight_count) filter (follows_2019 and has_partial_weight)
                detail: Adults of 2020 who have no weight, because they also answered in 2019.
              undated_deaths:
                count: sum(undated_death_count)
                detail: Deaths left out for want of a year of death. Add MORTDODY and MORTDODQ to the extract.
              no_mortality_weight:
                count: sum(record_count) filter (has_dated_deaths and not (has_person_mortality_weight or has_sample_mortality_weight))
                detail: Adults of linked years with neither MORTWT nor MORTWTSA. Their survey weight is used.
          - from: ref('nhis_samples') where not is_used and year in (select year from ref('nhis_samples') where is_used)
            subject: nhis
            checks:
              superseded_records:
                count: sum(record_count)
                detail: "Adults left out because another file supplies their year{coalesce(': ' || string_agg(distinct year, ', ' order by year), '')}."
          - from: >
              ((select year, unnest(measures) as measure from ref('nhis_samples') where year in (select year from ref('nhis_samples') where is_used))
              except (select year, unnest(measures) from ref('nhis_samples') where is_used))
            subject: nhis
            checks:
              measure_only_in_superseded_file:
                count: count(*)
                detail: >-
                  Measures that a year lacks although a superseded file has them{coalesce(': ' || string_agg(measure || ' in ' || year, ', ' order by measure, year), '')}.
                  Get one extract with every variable, or remove the file that lacks them.
          - from: >
              (select count(*) as records from ref('stg_nhis_nchs') group by source_id, file, year
              qualify row_number() over (partition by file, year order by records desc) > 1)
            subject: nhis
            checks:
              repeated_nchs_records:
                count: sum(records)
                detail: Records left out because another NCHS file is a fuller copy of the same year.
          - from: ref('nhis_people')
            subject: nhis
            checks:
              unknown_race:
                where: race is null and died is not null
                detail: Linked adults of unknown race, who count as other in the deaths attributable to obesity.
              no_design_variables:
                where: stratum < 0
                detail: Adults with no stratum or PSU, each taken as a sampling unit, which understates errors.
              not_linked:
                where: died is null and year in (select distinct year from ref('nhis_people') where died)
                detail: Adults of linked years who have no vital status.
              follow_up_floored:
                where: years_followed = 1 / 12
                detail: Deaths dated no later than the quarter of the interview, given a month of follow-up.
              no_interview_quarter:
                where: died is not null and interview_quarter is null
                detail: Linked adults whose interview is put at mid-year. Add QUARTER to the extract.
          - from: ref('nhis_gaps')
            subject: nhis
            checks:
              variable_missing_in_a_year:
                count: sum(len(years))
                detail: "Years in which nobody has a variable that other years have{coalesce(': ' || string_agg(variable || ' in ' || years_in_words, '; ' order by variable), '')}."
          - from: ref('stg_nhis_ipums_codes') where meaning is null
            subject: nhis
            checks:
              undecoded_ipums_codes:
                count: count(*)
                detail: "IPUMS codes that are taken as unknown, for want of a codebook or a familiar label{coalesce(': ' || string_agg(distinct upper(variable), ', ' order by upper(variable)), '')}."
          - from: ref('stg_nhis_mortality') anti join ref('nhis_records') using (public_id)
            subject: nhis
            checks:
              linked_records_without_a_person:
                count: count(*)
                detail: Linked mortality records that match no loaded adult. Before 1997, use IPUMS's linkage.

        smoking:
          - from: ref('cause_death_versions')
            subject: cause_deaths
            checks:
              counts_differ_between_files:
                where: quantity != 'population' and abs(value - used_value) > 0.5
                detail: "Counts of deaths that gave way to a different one: WONDER's, or else WHO's raw files'."
          - from: ref('cause_deaths')
            subject: cause_deaths
            checks:
              exposures_from_hmd:
                where: has_hmd_exposure
                detail: Cells with no population, given HMD's exposure.
              cells_unknown:
                where: lung_cancer_deaths + exposure is null
                detail: "Cells left out: their count is suppressed or absent, or nothing gives their population."
              panel_cells_without_all_deaths:
                where: >
                  (is_state or is_in_panel and year <= 2006) and age between 50 and 80
                  and lung_cancer_deaths + exposure is not null and all_deaths is null
                detail: Other cells left out of the panels, for want of deaths from all causes.
          - from: source('who', 'who_raw')
            subject: cause_deaths
            checks:
              other_countries_dropped:
                count: count(distinct who_code) filter (who_code not in (select who_code from ref('who_countries')))
                detail: Countries in WHO's raw files that seeds/codes/who_countries.csv does not list.
              wide_age_groups_dropped:
                where: value is not null and (age_format > 4 or (age_format > 2 and age >= 75))
                detail: Cells of WHO's raw files in age formats that close early or have ten-year groups.
          - from: (select variant, area from ref('mortality_panels') group by variant, area, sex having count(distinct year) < 3)
            subject: cause_deaths
            checks:
              panel_areas_dropped:
                count: count(distinct [variant, area])
                detail: Areas left out of a panel because they have fewer than three years for a sex.
          - from: ref('lung_cancer_deaths')
            subject: "{population}"
            checks:
              lung_cancer_cells_without_smoking:
                where: age < 85 and (is_placeholder or coalesce(years_smoked_before_40, 0) = 0)
                detail: "Cells left out of the main fit: their cohort's smoking is absent, or a repeated placeholder."
          - from: ref('fit_lung_cancer.rates')
            subject: "{population}"
            checks:
              lung_cancer_open_group_filled:
                where: is_filled
                detail: Lung cancer rates at 85 and over that are unknown, and take that of 80-84.

        obesity:
          - from: ref('bmi_people')
            subject: USA
            checks:
              bmi_not_measured:
                where: level_now is null
                detail: Examined adults who were pregnant or not measured, and are left out.
              bmi_10_years_ago_unknown:
                where: level_now is not null and age between 36 and 84 and level_10_years_ago is null
                detail: Examined adults aged 36-84 with no recalled or current reported weight, left out of the transitions.
              bmi_at_25_unknown:
                where: level_now is not null and age >= 27 and level_at_25 is null
                detail: Examined adults aged 27 and over with no weight at 25 or reported now, left out of BMI at 25 and the hazards.
              bmi_age_top_coded:
                where: is_top_coded
                detail: Examined adults whose age is top-coded, left out of the transitions and the hazards.
              bmi_follow_up_unknown:
                where: died is null or months_from_exam is null
                detail: Examined adults with no linked follow-up, left out of the hazards.
              bmi_hazard_controls_unknown:
                where: race is null or education is null or smoking_status is null
                detail: Examined adults of unknown race, education or smoking, left out of the hazards.
          - from: ref('project_obesity.bases')
            subject: "{population}"
            checks:
              bmi_trend_floored:
                count: sum(floored_count)
                detail: Extrapolated shares of young cohorts that fell below zero and were set to zero.
              bmi_start_from_open_age_group:
                count: sum(open_group_count)
                detail: Starting age groups that take the shares of an open one, as 80-84 takes those of 80 and over.

        quality_adjusted:
          - from: ref('smoking_bmi_people')
            subject: smoking_bmi_groups
            checks:
              survey_without_quitting_time:
                where: not is_survey_usable
                detail: Adults left out because their NHANES cycle does not say when former smokers quit.
              outside_the_groups:
                where: is_survey_usable and (smoking_status is null or bmi_class is null)
                detail: "Other adults left out: underweight, pregnant, or of unknown BMI or smoking."
              without_follow_up:
                where: is_survey_usable and age between 25 and 70 and (died is null or months_from_exam is null)
                detail: Adults aged 25-70 left out of the Cox models for want of linked deaths.
              early_deaths_dropped:
                where: is_survey_usable and age between 25 and 70 and died and months_from_exam < 48
                detail: Deaths within four years of the exam, which only the variant all_deaths keeps.
              education_unknown:
                where: is_survey_usable and age between 25 and 70 and has_college_degree is null
                detail: Adults aged 25-70 left out of the variant education_adjusted.
          - from: ref('stg_meps')
            subject: meps
            checks:
              incomplete_answers_dropped:
                where: age + utility is null or is_current_smoker is null or bmi_class is null
                detail: "Adults left out of the utility model: underweight, or of unknown age, rating, smoking or BMI."

        attributable:
          - from: ref('attributable_people')
            subject: obesity_attributable_deaths {survey}
            checks:
              people_excluded:
                where: exclusion_step is not null
                detail: People left out. obesity_attributable_exclusions gives the reasons.
              bmi_from_report:
                where: exclusion_step is null and bmi_source != 'measured'
                detail: People whose BMI is a corrected report, not a measurement.
              proxy_report_as_own:
                where: exclusion_step is null and bmi_source = 'proxy_report_as_own'
                detail: Proxy reports corrected as self-reports, since no year to 1996 shows the difference.
              censored_at_100:
                where: exclusion_step is null and is_censored_at_100
                detail: People whose follow-up was ended at age 100.
              covariate_not_asked:
                where: exclusion_step is null and 'not_asked' in (education, income_group, marital_status, region)
                detail: People kept without a covariate, because the files of their year lack it.

        weight_change:
          - from: ref('panel_interviews')
            subject: "weight_change: {panel}"
            checks:
              excluded_outside_cohorts:
                count: count(distinct person_id) filter (exclusion = 'outside_cohorts')
                detail: People outside the first HRS cohort and the War Babies. See hrs_cohorts.
              excluded_no_second_interview:
                count: count(distinct person_id) filter (exclusion = 'no_second_interview')
                detail: People who died or left before a second consecutive interview.
              excluded_bmi_missing:
                count: count(distinct person_id) filter (exclusion = 'bmi_missing')
                detail: People with no BMI at one of their consecutive interviews.
              excluded_baseline_bmi_over_60:
                count: count(distinct person_id) filter (exclusion = 'baseline_bmi_over_60')
                detail: People whose BMI at entry is over 60.
              excluded_loss_over_30_percent:
                count: count(distinct person_id) filter (exclusion = 'loss_over_30_percent')
                detail: People who lost over 30% of their weight between two interviews.
              interviews_after_a_missed_wave:
                where: exclusion is null and not is_unbroken
                detail: Left out, since follow-up stops at the first missed wave.
              answers_carried_forward:
                count: sum(filled_answers) filter (exclusion is null and is_unbroken)
                detail: Blank covariates that were taken from another of the same person's interviews.
              interview_dates_filled:
                where: exclusion is null and is_unbroken and is_interview_time_filled
                detail: Interviews with no month or year, set to the middle of the year or the wave.
              death_dates_filled:
                count: count(distinct person_id) filter (exclusion is null and is_death_time_filled)
                detail: Deaths with no month or year, or dated before the last interview.
          - from: ref('weight_change_intervals')
            subject: "weight_change: {panel}"
            checks:
              intervals_without_follow_up:
                where: not (is_followed and is_traced)
                detail: Interviews after which survival is unknown, such as those of the last wave.
              deaths_after_follow_up:
                count: count(distinct person) filter (years_to_death is not null) - count(*) filter (died)
                detail: Deaths that no model counts, since they came after a missed wave or the last one.
              # A covariate that a panel lacks altogether is named in analysis_status instead.
              unknown_sex: &unknown
                count: count(*) - nullif(count(sex), 0)
                detail: Intervals that enter the models with an indicator for the missing value.
              unknown_baseline_age: {<<: *unknown, count: "count(*) - nullif(count(baseline_age), 0)"}
              unknown_race: {<<: *unknown, count: "count(*) - nullif(count(race), 0)"}
              unknown_education: {<<: *unknown, count: "count(*) - nullif(count(education), 0)"}
              unknown_marital_status: {<<: *unknown, count: "count(*) - nullif(count(prior_marital_status), 0)"}
              unknown_income: {<<: *unknown, count: "count(*) - nullif(count(prior_log_income), 0)"}
              unknown_wealth: {<<: *unknown, count: "count(*) - nullif(count(prior_log_wealth), 0)"}
              unknown_smoking_status: {<<: *unknown, count: "count(*) - nullif(count(prior_smoking_status), 0)"}
              unknown_is_active: {<<: *unknown, count: "count(*) - nullif(count(prior_is_active), 0)"}
              unknown_has_disease: {<<: *unknown, count: "count(*) - nullif(count(prior_has_disease), 0)"}
              unknown_poor_health: {<<: *unknown, count: "count(*) - nullif(count(prior_poor_health), 0)"}
