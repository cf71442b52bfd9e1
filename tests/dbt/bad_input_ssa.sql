-- Two files that claim to be the same SSA table, and differ.
select
    one.source_id,
    other.source_id as other_source_id,
    format(
        'both are the {} {} table of the {} Trustees Report, but they differ from line {}. '
        || 'Remove one.', alternative, sex, report_year, min(one.line)
    ) as message
from {{ source('ssa', 'ssa') }} as one
inner join {{ source('ssa', 'ssa') }} as other using (report_year, alternative, sex, year, age)
where
    one.source_id < other.source_id
    and (one.death_probability, one.remaining_years)
    != (other.death_probability, other.remaining_years)
group by one.source_id, other.source_id, report_year, alternative, sex
