-- One row: the three tables that attributable shares are made from, each from its best source.
{% set by = ['population', 'survey', 'sex', 'race'] %}
with hazards as (
    select
        *,
        'main' as variant
    from ({{ preferred_estimates('attributable_hazards', by + ['hazard_model']) }})
    union all by name
    select
        *,
        'extracts' as input_origin
    from ({{ unpack(ref('fit_attributable'), 'hazards') }})
    where variant != 'main'
),

prevalence as (
    select * replace (coalesce(prevalence_model, 'fixed_effects') as prevalence_model)
    from ({{ preferred_estimates('attributable_prevalence', by) }})
),

deaths as (
    {{ preferred_estimates('death_distribution', by) }}
)

select
    (select list(hazards) from hazards) as hazards,
    (select list(prevalence) from prevalence) as prevalence,
    (select list(deaths) from deaths) as deaths
