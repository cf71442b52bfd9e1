-- One row per figure of the dissertation's chapter 3, beside ours from RAND HRS.
{{ config(materialized='ephemeral') }}

with ratios as ({{ unpack(ref('fit_weight_change'), 'hazard_ratios') }}),

tests as (
    select * from {{ ref('weight_change_confounding_tests') }}
    where health_indicator = 'new_diagnosis'
),

ours as (
    select
        panel,
        format('hazard ratio of {}: ', term) || if(
            variant = 'main',
            concat_ws(', ', estimator, specification, sample),
            concat_ws(', ', variant, specification)
        ) as quantity,
        hazard_ratio as computed,
        hazard_ratio_lower as computed_lower,
        hazard_ratio_upper as computed_upper,
        concat_ws(
            ' ',
            coalesce(note, 'Ours also holds the previous weight change constant.'),
            'The file lacks ' || omitted_covariates || '.'
        ) as note
    from ratios
    union all
    select
        panel,
        format('{} ({}): {}', characteristic, category, history),
        value,
        null,
        null,
        null
    from {{ ref('weight_change_descriptives') }}
    union all
    select
        panel,
        format('ratio of {} for {}', outcome, term),
        ratio,
        ratio_lower,
        ratio_upper,
        note
    from tests
    union all
    select
        panel,
        'likelihood ratio: ' || test,
        max(likelihood_ratio),
        null,
        null,
        null
    from tests
    group by panel, test
),

hrs as (
    select * from ours
    where panel = 'rand_hrs'
)

select
    'Cao (2015 dissertation)' as paper,
    source_table,
    quantity,
    'both' as sex,
    null as year,
    published,
    published_lower,
    published_upper,
    computed,
    computed_lower,
    computed_upper,
    concat_ws(
        ' ',
        case
            when panel is null then 'No figure from a RAND HRS longitudinal file is loaded.'
            when {{ setting('hrs_last_wave') }} = 10 and {{ setting('hrs_cohorts') }} = 'published'
                then 'The dissertation used an earlier release of these waves, version L.'
            else 'For the dissertation''s sample, set hrs_last_wave=10 and hrs_cohorts=published.'
        end,
        note
    ) as note
from {{ ref('published_weight_change') }}
left join hrs using (quantity)
