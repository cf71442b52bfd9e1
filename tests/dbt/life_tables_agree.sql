-- The default model's rows of life_expectancy are those of life_tables.
with defaults as (
    select life_expectancy.*
    from {{ ref('life_expectancy') }} as life_expectancy
    left join {{ ref('default_models') }} using (population)
    where model in ('observed', default_model)
    qualify is_projected = bool_and(is_projected) over (partition by population, year)
)

select defaults.*
from defaults
left join {{ ref('life_tables') }} as tables using (population, scenario, sex, year, age)
where
    tables.is_projected is distinct from defaults.is_projected
    {% for end in ('', '_lower', '_upper') %}
        or abs(tables.remaining_years{{ end }} - defaults.remaining_years{{ end }}) > 1e-6
    {% endfor %}
