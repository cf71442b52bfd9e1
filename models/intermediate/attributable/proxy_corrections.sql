-- It is the gap between people who answered for themselves and like people who did not. Only years
-- to 1996 count: since then a proxy answers only for someone too ill to, whose weight does differ.
with cells as (
    select
        sex,
        sum(adult_weight) filter (is_proxy) as proxy_weight,
        weighted_avg(if(not is_proxy, ln(reported_bmi), null), adult_weight)
        - weighted_avg(if(is_proxy, ln(reported_bmi), null), adult_weight) as gap
    from {{ ref('nhis_people') }}
    where year <= 1996 and age between 25 and 84 and adult_weight > 0 and reported_bmi > 0
    group by sex, year, age // 5, race, education, marital_status
)

select
    sex,
    round(weighted_avg(gap, proxy_weight), 6) as log_bmi_shift
from cells
where gap is not null
group by sex
having sum(proxy_weight) > 0
