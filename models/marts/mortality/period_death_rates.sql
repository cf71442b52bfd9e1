-- One row per population, model, scenario, sex, year and age.
with rates as (
    {{ unpack(ref('project_mortality'), 'death_rates') }}
    union all by name
    select
        population,
        'observed' as model,
        'baseline' as scenario,
        sex,
        year,
        age,
        death_rate
    from {{ ref('death_rates') }}
)

select
    population,
    model,
    scenario,
    sex,
    year,
    age,
    death_rate,
    model != 'observed' as is_projected,
    {{ is_default(['population', 'sex', 'year', 'age'], 'default_model') }} as is_default
from rates
left join {{ ref('default_models') }} using (population)
