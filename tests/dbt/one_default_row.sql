-- `where is_default` gives exactly one row for every figure that a mart has.
{% for name, key in (
    ('life_expectancy', 'population, sex, year, age'),
    ('period_death_rates', 'population, sex, year, age'),
    ('health_expectancy', 'population, sex, year, health_measure'),
) if name != 'health_expectancy' or var('paper_analyses', true) %}
    select
        '{{ name }}' as mart,
        concat_ws(' ', {{ key }}) as figure
    from {{ ref(name) }}
    group by {{ key }}
    having count(*) filter (is_default) != 1
    {% if not loop.last %}union all{% endif %}
{% endfor %}
