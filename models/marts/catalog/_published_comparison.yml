# Each paper's figures, and the notes on them. macros/catalog/comparison_rows.sql says how an entry is read.
models:
  - name: published_comparison
    description: >
      The papers' figures beside ours. Nothing is tuned to match them.
    data_tests:
      - unique_key: {arguments: {columns: [paper, source_table, quantity, sex, year]}}
    columns:
      - {name: paper, data_type: varchar, description: The source.}
      - {name: source_table, data_type: varchar, description: Its table or section.}
      - {name: quantity, data_type: varchar, description: What the figure is.}
      - {name: sex, data_type: varchar, description: "{{ doc('sex') }}"}
      - {name: year, data_type: integer, description: "Calendar year, where the figure has one."}
      - {name: published, data_type: double, description: The figure as printed.}
      - {name: published_lower, data_type: double, description: "{{ doc('lower') }}"}
      - {name: published_upper, data_type: double, description: "{{ doc('upper') }}"}
      - {name: computed, data_type: double, description: Our figure; null where the loaded data cannot give it.}
      - {name: computed_lower, data_type: double, description: "{{ doc('lower') }}"}
      - {name: computed_upper, data_type: double, description: "{{ doc('upper') }}"}
      - {name: note, data_type: varchar, description: How the data or method differ.}
    config:
      group: papers
      meta:
        smoking:
          - published: ref('published_smoking')
            ours: ref('smoking_figures')
            key: [measure, sex, year]
            note:
              - computed is null:
                  measure = 'elasticity': It needs US lung cancer deaths from before 2000.
                  measure = 'state_factors': "It needs WONDER exports by state, or a translation_factors table with the variant us_states: the papers do not print their factors."
                  measure like '%error': It needs US lung cancer deaths from before 1990 to 2009.
                  otherwise: It needs the smoking projection of the United States from 2010.
                measure = 'elasticity': Fitted through 2009 on our cohort series, since theirs is unpublished.
                measure = 'change_years': From 2010, with our cohort series, coefficient and translation factors.
                measure = 'state_factors': With the factors of the variant us_states. Any difference is untraced.
                measure = 'survival': With our cohort series, coefficient and translation factors.
                measure like 'model_rates%': >-
                  Fitted through 1999 on our cohort series, since theirs is unpublished. The error depends on that series. With CISNET's,
                  dating smoking five years earlier brings men's mean absolute error to 4.4%, and keeping the cohorts born before 1890
                  brings women's to 4.1%. Neither change suits both sexes. The dissertation also chose its first year for the best fit to 2009.
                measure like 'no_change%': "The rates of 1995-99 carried forward. The difference is untraced: WHO's populations in place of HMD's do not remove it."
              - With their coefficient we get {with_their_elasticity:.2f}.
              - coalesce(published_upper, published) < computed_lower or coalesce(published_lower, published) > computed_upper:
                  The difference exceeds the interval, and its cause is untraced.

        obesity:
          - paper: &preston Preston et al. (working paper)
            published: ref('preston_obesity_figures')
            ours: ref('obesity_figures')
            key: [quantity, sex, year]
            define:
              obesity_gap: >
                sum(computed - published) filter (theirs.quantity not like '%smoking%')
                over (partition by source_table, theirs.sex, theirs.year, theirs.quantity like '%published%')
            note:
              computed is null:
                year = 1990: "Not computed: it needs NHANES III and NHANES II."
                year = 2000 or quantity like '%1980-1990%': "Not computed: it needs NHANES III."
                otherwise: &not_computed "Not computed: it needs the US from the base year 2010. See analysis_status."
              published between computed_lower and computed_upper: &within The published figure lies within our interval.
              # These two tables print two decimals.
              source_table in ('Table 1A', 'Table 2') and published between computed_lower - 0.005 and computed_upper + 0.005:
                It differs by no more than our interval and the paper's rounding.
              quantity like '%smoking%': Of the gap of {computed - published:.2f} years, the obesity effect gives {obesity_gap:.2f}. The rest comes from the smoking effect, whose rows in this table say why it differs.
              quantity like 'measured share aged 70-84%' and year = 2010: The paper's figures match ages 70-79 to 0.002. NHANES codes all ages from 80 as 80, and we let them stand for 80-84.
              quantity like 'root mean%' and year = 2010: No interval. Our measured shares at 70-84 include those aged 80 and over, and the paper's match ages 70-79.
              quantity like '%measured_age_25': No interval. The paper's trend starts in 1960 and ends in 2010, and ours runs over the surveys in analysis_status. Any further cause is untraced.
              source_table = 'Table 4' and quantity like '%published%': No interval. Both sides use the paper's hazards, so a gap comes from the BMI projection or the life table. Which of them is untraced.
              source_table = 'Table 4': No interval. Our hazards are refitted on other surveys than the paper's; any further cause is untraced.
              otherwise: The cause of the difference is untraced.
          - paper: *preston
            quantity: "log odds of death in a month: {term}"
            sex: both
            year: null
            published: ref('preston_obesity_hazards')
            ours: ref('bmi_coefficients') where population = 'USA' and term = other_term
            key: [model, term]
            define:
              published: theirs.coefficient
              published_lower: published - z_95 * theirs.standard_error
              published_upper: published + z_95 * theirs.standard_error
              computed: ours.coefficient
              computed_lower: computed - z_95 * sqrt(covariance)
              computed_upper: computed + z_95 * sqrt(covariance)
            note:
              computed is null: *not_computed
              published between computed_lower and computed_upper: *within
              otherwise: >-
                The samples differ. The paper has NHANES III and 1999-2004 with deaths to 2006, and about seven in eight of its
                deaths are NHANES III's. Ours has the surveys named in analysis_status, with all their follow-up.

        quality_adjusted:
          - paper: Stewart et al. (2009)
            quantity:
              measure = 'age_curve': "share of adults by age, 2003-2006: {term}"
              measure = 'sample': "mortality sample: {term}"
              measure = 'main': "hazard ratio: {term}"
              measure = 'education_adjusted': "hazard ratio adjusted for education: {term}"
              measure = 'utility': "regression of self-rated health: {term}"
              measure = 'population_share': "share of adults in MEPS: {term}"
              measure = 'change_years': "change in life expectancy at 18 since 2005: {term}"
              measure = 'change_quality_adjusted_years': "change in quality-adjusted life expectancy at 18 since 2005: {term}"
            sex: both
            published: ref('published_quality_adjusted')
            ours: ref('quality_adjusted_figures')
            key: [measure, term]
            define:
              is_hazard: theirs.measure in ('main', 'education_adjusted')
              # Half of the last digit that the paper prints.
              rounding: if(is_hazard or theirs.measure like 'change%', 0.005, 0.0005)
            note:
              - computed is null:
                  measure = 'sample': "Not comparable: NHANES I and II are not read, and follow-up now runs to 2019."
                  is_hazard: It needs NHANES with linked deaths.
                  measure in ('utility', 'population_share'): It needs MEPS 2003 (HC-079).
                  otherwise: It needs the quality-adjusted projection of the United States from 2005.
                term = 'risks_removed': Ours makes everyone a never-smoker of normal weight.
                measure = 'age_curve': Refitted on five-year age groups from 20. The paper prints three decimals.
                is_hazard: Theirs is from NHANES I to III, followed to 2000 at most; ours from later surveys.
                measure = 'utility': Refitted on MEPS.
                measure = 'population_share': Weighted share.
                otherwise: Ours continues 15 years of trends in NHANES; theirs took smoking from NHIS.
              - With their hazard ratios we get {with_their_ratios:.2f}.
              - Without NHANES III the trend runs past 2005; stopping it there gives {without_later_surveys:.2f}.
              - measure = 'main' and term = 'current obese_2 from 60': It prints as 4.04; the variant published uses 4.40, its interval's centre.
              - coalesce(published_upper, published) + rounding < computed_lower or coalesce(published_lower, published) - rounding > computed_upper:
                  published between lower_with_theirs and upper_with_theirs: The difference exceeds the interval, but not with their hazard ratios.
                  measure = 'change_years' and term in ('obesity', 'combined'): >-
                    The difference exceeds the interval. On NHANES 1999-2018, their hazard ratios and a rise of 0.5% a year in every BMI
                    give -0.82 for obesity and -0.58 combined. The rest is untraced.
                  measure = 'change_quality_adjusted_years' and term = 'combined': >-
                    The difference exceeds the interval. On NHANES 1999-2018, their hazard ratios and a rise of 0.5% a year in every BMI
                    give -0.83.
                  otherwise: The difference exceeds the interval, and its cause is untraced.

        attributable:
          - paper: Masters et al.
            quantity: attributable_share_{race}_{obesity_class}
            year: null
            published: ref('published_attributable')
            # The paper's own survey comes first, where it gives a figure.
            ours: >
              ref('obesity_attributable_deaths') where population = 'USA' and hazard_model = 'royston_parmar'
              qualify row_number() over (partition by sex, race, obesity_class order by attributable_share is null, survey != 'nhis', survey) = 1
            key: [sex, race, obesity_class]
            define: {computed: attributable_share, computed_lower: attributable_share_lower, computed_upper: attributable_share_upper}
            note:
              - Share of deaths at 35-84, Royston-Parmar model. The paper used NHIS 1986-2004, with deaths to 2006.
              - survey is null: No estimate is loaded.
                survey = 'nhis': Ours uses the NHIS years and follow-up that are loaded.
                survey = 'nhanes': "The survey differs: ours is NHANES, smaller and later, with measured BMI."
                otherwise: "The survey differs: ours is {survey}."
              - survey = 'nhanes' and sex = 'female' and race = 'white' and obesity_class = 'all': >-
                  This model carries the ratios of women weighed at about 51 to age 84. On NHANES 1999-2018, the ages at which those who
                  died were weighed give 3.6%. A Cox model gives 4.3%, or 7.6% adjusted for smoking, or 10.4% with highest-ever BMI as well.
                  Self-reported BMI does not close the gap.
              - "{note}"

        weight_change:
          - paper: Cao (2015 dissertation)
            sex: both
            year: null
            published: ref('published_weight_change')
            ours: ref('weight_change_figures') where panel = 'rand_hrs'
            key: [quantity]
            note:
              - panel is null: No figure from a RAND HRS longitudinal file is loaded.
                (select hrs_last_wave = 10 and hrs_cohorts = 'published' from ref('build_settings')): The dissertation used an earlier release of these waves, version L.
                otherwise: For the dissertation's sample, set hrs_last_wave=10 and hrs_cohorts=published.
              - "{note}"

        health:
          - paper: Cao (2016)
            published: ref('cao_tables')
            ours: ref('replicate_cao')
            key: [source_table, quantity, sex, year]
            note:
              computed is null: "Not computed: needs NHIS for 12 years that cover this one, and US death rates."
              health_measure is null: From HMD's rates. The paper's 55 to 85 ends at exact age 84.
              otherwise:
                - health_measure = 'activity_limitation': Our prevalence is smoothed, and adjusted for the 1997 break.
                  otherwise: "Not the same measure: ours is self-rated health, the paper's activity limitation."
                - quantity like '%r_squared': Ours is around each age's mean; the paper does not define its own.
                  split_part(quantity, ':', 1) not in ('observed', 'lee_carter'): The paper's cohort series are unpublished, with self-reported obesity.
