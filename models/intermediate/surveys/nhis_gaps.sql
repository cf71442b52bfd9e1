with answered as (
    select
        year,
        -- Hispanic origin is a question of its own, and would hide the loss of race.
        count(nullif(race, 'hispanic')) as race,
        {% for name in (
            'self_rated_health', 'smoking_status', 'age_started_smoking', 'years_since_quitting',
            'reported_bmi', 'education', 'marital_status', 'region', 'income_group',
        ) -%}
            count({{ name }}) as {{ name }},
        {% endfor %}
        if(year < 2019, count(is_limited), null) as activity_limitation
    from {{ ref('nhis_people') }}
    group by year
)

select
    variable,
    list(year order by year) filter (answers = 0) as years,
    if(
        len(years) <= 5,
        array_to_string(years, ', '),
        format('{} years from {} to {}', len(years), years[1], years[-1])
    ) as years_in_words
from answered unpivot (answers for variable in (columns(* exclude (year))))
group by variable
having max(answers) > 0 and min(answers) = 0
