{% set labelled = [
    'sex', 'health', 'lany', 'latotal', 'smokestatus2', 'racea', 'racenew', 'hispeth', 'hispyn',
    'educ', 'educrec1', 'educrec2', 'marstat', 'region', 'pooryn', 'poverty', 'incimp1',
    'incfam8296', 'proxysa', 'respond', 'mortstat', 'smokestatus1',
] %}
with meanings as materialized (
    select * from {{ ref('stg_nhis_ipums_codes') }}
    where meaning != 'unknown'
),

decoded as (
    select
        people.* replace (
            {% for name in labelled -%}
                {{ name }}_codes.meaning as {{ name }}{{ ',' if not loop.last }}
            {% endfor %}
        )
    from {{ source('nhis', 'nhis_ipums') }} as people
    {% for name in labelled -%}
        left join meanings as {{ name }}_codes
            on
                {{ name }}_codes.variable = '{{ name }}'
                and people.source_id = {{ name }}_codes.source_id
                and people.{{ name }} = {{ name }}_codes.code
    {% endfor %}
)

select
    source_id,
    line,
    year,
    -- From 1997 this is NCHS's own ID, with zeros in front.
    if(year between 1997 and 2018, right(nhispid, 14), null) as public_id,
    if(quarter between 1 and 4, quarter, null) as interview_quarter,
    nullif(strata, 0) as stratum,
    psu,
    perweight as person_weight,
    sampweight as sample_weight,
    partweight as partial_weight,
    sex,
    if(age < 997, age, null) as age,
    health as self_rated_health,
    if(year < 2019, coalesce(lany, latotal) = 'yes', null) as is_limited,
    if(height between 1 and 94, height, null) as height_inches,
    if(weight between 1 and 994, weight, null) as weight_pounds,
    case
        when bmi between 1 and 99.95 then bmi
        when bmicalc between 1 and 99.5 then bmicalc
    end as bmi,
    coalesce(proxysa, respond) = 'yes' as is_proxy,
    -- SMOKESTATUS2 begins in 1991.
    coalesce(smokestatus2, smokestatus1) as smoking_status,
    smokagereg as age_started_code,
    quityrs as years_quit_code,
    if(coalesce(hispeth, hispyn) = 'yes', 'hispanic', coalesce(racea, racenew)) as race,
    coalesce(educ, educrec2, educrec1) as education,
    marstat as marital_status,
    region,
    case coalesce(pooryn, poverty)
        when 'below_poverty' then 'below_poverty'
        when 'not_poor' then coalesce(incimp1, incfam8296, 'not_poor')
    end as income_group,
    mortstat = 'yes' as died,
    if(mortdody between 1900 and 9000, mortdody, null) as death_year,
    if(mortdodq between 1 and 4, mortdodq, null) as death_quarter,
    mortwt as person_mortality_weight,
    mortwtsa as sample_mortality_weight
from decoded
