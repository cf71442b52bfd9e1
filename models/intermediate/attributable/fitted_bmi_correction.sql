-- The line gives log reported BMI the mean and spread of log measured BMI. A regression would
-- narrow the spread, and so leave too few people in the heaviest class.
with moments as (
    select
        sex,
        race,
        age,
        {% for name in ('reported', 'measured') -%}
            weighted_avg(ln({{ name }}_bmi), weight) as {{ name }}_mean,
            weighted_avg(pow(ln({{ name }}_bmi), 2), weight) as {{ name }}_square,
        {% endfor -%}
        count(*) as people
    from {{ ref('bmi_report_pairs') }}
    group by sex, race, age
),

lines as (
    select
        *,
        sqrt(
            (measured_square - pow(measured_mean, 2)) / (reported_square - pow(reported_mean, 2))
        ) as slope
    from moments
    where people >= 100
)

-- Sums differ in their last digits from run to run. Rounding keeps that from moving anyone's class.
select
    'USA' as population,
    sex,
    race,
    age,
    round(measured_mean - slope * reported_mean, 6) as intercept,
    round(lines.slope, 6) as slope,
    people as sample_size
from lines
