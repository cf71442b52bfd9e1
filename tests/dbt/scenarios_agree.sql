-- In every scenario, the default models' rows of the older marts are those of the core's, and
-- scenario_effects is the difference between a scenario's rows and the baseline's.
{% set key = 'population, scenario, sex, year' %}
with tables as (
    select * from {{ ref('life_tables') }}
    where is_projected
),

default_models as (
    select
        population,
        default_model as model
    from {{ ref('default_models') }}
),

health as (
    select * from {{ ref('healthy_life_expectancy') }}
    where is_projected
),

headline as (
    select * from health
    where is_headline
),

{% if var('paper_analyses', true) %}
    multistate as (
        select * from {{ ref('health_expectancy') }}
        where model = 'prevalence_trend'
    ),
{% endif %}

-- Healthy years between two ages are those at the first, less the survivors' at the second.
spans as (
    select
        {{ key }},
        health_measure,
        arg_min(healthy_years, age) - arg_max(healthy_years, age) * min(survivors) / max(survivors)
            as healthy_years
    from health
    inner join tables using ({{ key }}, age)
    where age in ({{ setting('start_age') }}, {{ setting('end_age') }})
    group by all
),

levels as (
    unpivot (
        select
            {{ key }},
            age,
            tables.remaining_years,
            headline.healthy_years,
            tables.death_rate
        from tables
        left join headline using ({{ key }}, age)
    ) on remaining_years, healthy_years, death_rate into name measure value level
),

changes as (
    select
        changed.*,
        (changed.level - baseline.level) / if(measure = 'death_rate', baseline.level, 1)
            as difference
    from levels as changed
    inner join levels as baseline using (population, measure, sex, year, age)
    where changed.scenario != 'baseline' and baseline.scenario = 'baseline'
),

pairs as (
    select
        'scenario_effects' as mart,
        {{ key }},
        effects.change as found,
        changes.difference as expected
    from {{ ref('scenario_effects') }} as effects
    full join changes using ({{ key }}, measure, age)
    union all
    select
        'period_death_rates',
        {{ key }},
        rates.death_rate as found,
        tables.death_rate as expected
    from tables
    inner join default_models using (population)
    left join {{ ref('period_death_rates') }} as rates using ({{ key }}, model, age)
    where sex != 'both'
    union all
    select
        'life_expectancy',
        {{ key }},
        expectancy.scenario_change_years,
        changes.difference
    from changes
    inner join default_models using (population)
    left join {{ ref('life_expectancy') }} as expectancy using ({{ key }}, model, age)
    where measure = 'remaining_years' and sex != 'both' and age in (0, 40, 65)
    union all
    select
        'cohort_life_expectancy',
        {{ key }},
        expectancy.remaining_years as found,
        cohorts.remaining_years as expected
    from {{ ref('cohort_life_tables') }} as cohorts
    inner join tables using ({{ key }}, age)
    left join {{ ref('cohort_life_expectancy') }} as expectancy using ({{ key }}, age)
    where sex != 'both' and age in (0, 40, 65)
    {% if var('paper_analyses', true) %}
        union all
        select
            'health_expectancy',
            {{ key }},
            multistate.sullivan_healthy_years,
            spans.healthy_years
        from spans
        semi join multistate as measures using (population, health_measure, sex)
        left join multistate using ({{ key }}, health_measure)
    {% endif %}
)

select * from pairs
where not coalesce(abs(found - expected) < 1e-5, false)
