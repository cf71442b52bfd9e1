with cells as (
    select
        panel,
        baseline_class,
        cast(floor(age) as integer) as age,
        count(distinct person_id) as person_count,
        avg(bmi) as mean_bmi,
        {{ z_95() }} * stddev_samp(bmi) / sqrt(person_count) as margin
    from {{ ref('panel_interviews') }}
    where exclusion is null and is_unbroken and age is not null
    group by 1, 2, 3
)

select
    panel,
    baseline_class,
    age,
    person_count < {{ fewest_people() }} as is_suppressed,
    if(is_suppressed, null, person_count) as person_count,
    if(is_suppressed, null, mean_bmi) as mean_bmi,
    if(is_suppressed, null, mean_bmi - margin) as mean_bmi_lower,
    if(is_suppressed, null, mean_bmi + margin) as mean_bmi_upper
from cells
