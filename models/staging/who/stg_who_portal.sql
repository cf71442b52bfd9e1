{{ config(materialized='ephemeral') }}

-- The export gives no totals, but its share and its rate imply them wherever someone died.
select
    source_id,
    area,
    sex,
    year,
    cast(substr(age_group, 4, 2) as integer) as age,
    deaths as lung_cancer,
    round(100 * nullif(deaths, 0) / nullif(percent_of_all_deaths, 0)) as all_causes,
    1e5 * nullif(deaths, 0) / nullif(deaths_per_100000, 0) as population
from {{ source('who', 'who_portal') }}
where
    sex in ('female', 'male')
    and age_group in (
        {% for age in range(40, 85, 5) %}
            'age{{ age }}_{{ age + 4 }}',
        {% endfor %}
        'age85_over'
    )
