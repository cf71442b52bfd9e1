-- Its meaning comes from the label in the extract's own codebook, else from the usual codes, and is
-- null where neither gives one.
with codes as (
    select * from {{ source('nhis', 'nhis_ipums_codes') }}
),

-- EDUC was renumbered in 2020, and most codes are valid both before and after.
education_schemes as (
    select
        codes.source_id,
        usual.variable as scheme
    from codes
    inner join {{ ref('ipums_codes') }} as usual
        on codes.code = usual.code and usual.variable in ('educ_to_2019', 'educ_from_2020')
    where codes.variable = 'educ'
    group by codes.source_id, usual.variable
    qualify rank() over (partition by codes.source_id order by count(*) desc) = 1
),

education as (
    select
        source_id,
        any_value(scheme) as scheme
    from education_schemes
    group by all
    having count(*) = 1
),

decoded as (
    select
        codes.source_id,
        codes.variable,
        codes.code,
        codes.label,
        codes.line,
        codes.is_unlisted,
        coalesce(arg_min(patterns.meaning, patterns.priority), any_value(usual.meaning))
            as meaning
    from codes
    left join education using (source_id)
    left join {{ ref('ipums_label_patterns') }} as patterns
        on
            regexp_full_match(codes.variable, patterns.variables)
            and regexp_matches(lower(codes.label), patterns.pattern)
    left join {{ ref('ipums_codes') }} as usual
        on
            codes.label is null
            and not codes.is_unlisted
            and codes.code = usual.code
            and usual.variable = if(codes.variable = 'educ', education.scheme, codes.variable)
    group by all
)

select
    * exclude (meaning),
    -- To decode only some smoking statuses would change who is in the sample.
    if(
        variable = 'smokestatus1'
        and bool_or(meaning is null) over (partition by source_id, variable),
        null,
        meaning
    ) as meaning
from decoded
