{% set diseases = panel_diseases().split() %}
{% set categorical = [
    'sex', 'race', 'education', 'marital_status', 'smoking_status', 'baseline_class',
    'self_rated_health', 'is_active', 'died',
] %}

with interviews as (
    select * from {{ ref('panel_interviews') }}
    where exclusion is null and is_unbroken
),

histories as (
    select
        panel,
        person_id,
        {% for name in diseases %}
            bool_or({{ name }}) as later_{{ name }},
        {% endfor %}
        max(disease_count) as later_disease_count,
        list_filter(list(distinct weight_change), lambda change: change != 'stable') as changes
    from interviews
    group by all
),

people as (
    select
        * replace (
            ['excellent', 'very_good', 'good', 'fair', 'poor'][self_rated_health]
                as self_rated_health,
            case is_active when true then 'yes' when false then 'no' end as is_active,
            if(died, 'yes', 'no') as died
        ),
        unnest(['all'] || if(len(changes) = 0, ['always_stable'], changes)) as history
    from interviews
    inner join histories using (panel, person_id)
    where interview_number = 1
),

measures as (
    select
        panel,
        history,
        unnest([
            ('people', 'all', 'count', 1e0),
            ('age', 'mean', 'mean', age),
            ('household_income', 'mean', 'mean', household_income),
            ('years_followed', if(died = 'yes', 'died', 'censored'), 'mean', years_to_exit),
            {% for name in diseases %}
                ('diagnosed_at_entry', '{{ name }}', 'share', cast({{ name }} as double)),
                ('diagnosed_by_exit', '{{ name }}', 'share', cast(later_{{ name }} as double)),
            {% endfor %}
            ('diagnosed_at_entry', 'none', 'share', cast(disease_count = 0 as double)),
            ('diagnosed_by_exit', 'none', 'share', cast(later_disease_count = 0 as double))
        ]) as measure
    from people
),

answers as (
    select
        panel,
        history,
        characteristic,
        category
    from (select panel, history, {{ categorical | join(', ') }} from people) as wide
    unpivot (category for characteristic in ({{ categorical | join(', ') }}))
),

cells as (
    select
        panel,
        history,
        measure[1] as characteristic,
        measure[2] as category,
        measure[3] as statistic,
        count(measure[4]) as person_count,
        if(statistic = 'count', person_count, avg(measure[4])) as value,
        if(statistic = 'mean', stddev_samp(measure[4]), null) as standard_deviation
    from measures
    where measure[4] is not null
    group by 1, 2, 3, 4, 5
    union all
    select
        panel,
        history,
        characteristic,
        category,
        'share',
        sum(count(*)) over (partition by panel, history, characteristic) as person_count,
        count(*) / person_count,
        null
    from answers
    group by 1, 2, 3, 4
)

select
    panel,
    history,
    characteristic,
    category,
    statistic,
    person_count < {{ fewest_people() }} as is_suppressed,
    cast(if(is_suppressed, null, person_count) as bigint) as person_count,
    if(is_suppressed, null, value) as value,
    if(is_suppressed, null, standard_deviation) as standard_deviation
from cells
