{{ config(materialized='ephemeral') }}

-- One row per figure in Cao (2016), beside ours on its years (1982-2010) and exact ages (55-84).
select
    'Cao (2016)' as paper,
    published.*,
    ours.computed,
    ours.computed_lower,
    ours.computed_upper,
    case
        when ours.computed is null
            then 'Not computed: needs NHIS for 12 years that cover this one, and US death rates.'
        when ours.health_measure is null
            then 'From HMD''s rates. The paper''s 55 to 85 ends at exact age 84.'
        else
            if(
                ours.health_measure = 'activity_limitation',
                'Our prevalence is smoothed, and adjusted for the 1997 break.',
                'Not the same measure: ours is self-rated health, the paper''s activity limitation.'
            ) || case
                when published.quantity like '%r_squared'
                    then ' Ours is around each age''s mean; the paper does not define its own.'
                when split_part(published.quantity, ':', 1) in ('observed', 'lee_carter') then ''
                else ' The paper''s cohort series are unpublished, with self-reported obesity.'
            end
    end as note
from {{ ref('cao_tables') }} as published
left join {{ ref('replicate_cao') }} as ours
    on
        published.source_table = ours.source_table and published.quantity = ours.quantity
        and published.sex = ours.sex and published.year is not distinct from ours.year
