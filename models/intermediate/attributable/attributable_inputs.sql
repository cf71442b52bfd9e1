-- One row: the three tables that attributable shares are made from, each from its best source.
{% set by = ['population', 'survey', 'sex', 'race'] %}
-- Someone who shortens the follow-up has asked for the smaller sample.
{% set is_cut = setting('last_follow_up_year') ~ ' is not null' %}
with main_hazards as (
    {{ preferred_estimates('attributable_hazards', by + ['hazard_model'], 'death_count', is_cut) }}
),

hazards as (
    select
        *,
        'main' as variant
    from main_hazards
    union all by name
    select
        *,
        'extracts' as input_origin
    from ({{ unpack(ref('fit_attributable'), 'hazards') }}) as variants
    -- A variant of a fit that was set aside would pass for a variant of the starter's.
    anti join (from main_hazards where input_origin = 'starter') as from_starter
        using (population, survey, sex, race, hazard_model)
    where variant != 'main'
),

prevalence as (
    select
        * exclude (sample_size)
        replace (coalesce(prevalence_model, 'fixed_effects') as prevalence_model)
    from ({{ preferred_estimates('attributable_prevalence', by, 'sample_size', is_cut) }})
),

deaths as (
    select * exclude (sample_size)
    from ({{ preferred_estimates('death_distribution', by, 'sample_size', is_cut) }})
)

select
    (select list(hazards) from hazards) as hazards,
    (select list(prevalence) from prevalence) as prevalence,
    (select list(deaths) from deaths) as deaths
