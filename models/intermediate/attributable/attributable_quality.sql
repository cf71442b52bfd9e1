{{ config(materialized='ephemeral') }}
-- One row per survey and count.
{% set checks = [
    ('people_excluded', 'exclusion_step is not null',
        'People left out. obesity_attributable_exclusions gives the reasons.'),
    ('bmi_from_report', "exclusion_step is null and bmi_source != 'measured'",
        'People whose BMI is a corrected report, not a measurement.'),
    ('proxy_report_as_own', "exclusion_step is null and bmi_source = 'proxy_report_as_own'",
        'Proxy reports corrected as self-reports, since no year to 1996 shows the difference.'),
    ('censored_at_100', 'exclusion_step is null and is_censored_at_100',
        'People whose follow-up was ended at age 100.'),
    ('covariate_not_asked',
        "exclusion_step is null and 'not_asked' in (education, income_group, marital_status, region)",
        'People kept without a covariate, because the files of their year lack it.'),
] %}
{{ unpack(ref('fit_attributable'), 'quality') }}
union all by name
({{ counted_rows(
    ref('attributable_people'), "'obesity_attributable_deaths ' || survey", checks
) }})
