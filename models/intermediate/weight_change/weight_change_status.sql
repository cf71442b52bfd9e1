{{ config(materialized='ephemeral') }}

with panels as (
    select
        panel,
        any_value(population) as population,
        count(distinct person_id) as person_count,
        count(distinct person_id) filter (exclusion is null) as analysed_count,
        if(count(disease_count) = 0, null, nullif(concat_ws(
            ', ',
            {% for name in panel_diseases().split() %}
                if(count({{ name }}) = 0, '{{ name }}', null){{ ',' if not loop.last }}
            {% endfor %}
        ), '')) as unasked_diseases
    from {{ ref('panel_interviews') }}
    group by panel
),

terms as ({{ unpack(ref('fit_weight_change'), 'hazard_ratios') }}),

unfitted as (
    select
        panel,
        format(
            '{} ({})',
            case
                when variant != 'main' then variant
                when sample != 'all' then sample
                else specification
            end,
            status
        ) as model
    from terms
    group by panel, variant, specification, sample, estimator, status
    qualify not bool_or(status = 'estimated') over (
        partition by panel, variant, specification, sample, estimator
    )
),

fits as (
    select
        panel,
        count(*) as term_count,
        count(hazard_ratio) as estimated_count,
        max(omitted_covariates) filter (specification = 'health_conditions') as omitted
    from terms
    group by panel
)

select
    population,
    'weight_change' as analysis,
    panel as part,
    case
        when coalesce(estimated_count, 0) = 0 then 'not_run'
        when estimated_count < term_count or coalesce(omitted, unasked_diseases) is not null
            then 'partial'
        else 'complete'
    end as status,
    if(panel = 'rand_hrs', 'extracts', 'user_table') as input_origin,
    concat(
        format('{} of {} people pass the exclusions.', analysed_count, person_count),
        format(' {} of {} hazard ratios were estimated.', estimated_count, term_count),
        ' The panel lacks ' || omitted || '.',
        ' Its diagnoses do not cover ' || unasked_diseases || '.',
        (
            select
                ' Not fitted, by one estimator or both: '
                || string_agg(distinct model, ', ' order by model) || '.'
            from unfitted
            where unfitted.panel = panels.panel
        )
    ) as note
from panels
left join fits using (panel)
union all
select
    'USA',
    'weight_change',
    'panel',
    'not_run',
    null,
    'Add the RAND HRS longitudinal file (.dta, .sas7bdat or .csv), or a long panel in the columns '
    || 'of docs/methods/weight-change.md.'
where not exists (select 1 from panels)
