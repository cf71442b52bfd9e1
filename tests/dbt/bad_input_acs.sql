-- Two ACS tables that are named for the same year and differ.
select
    min(source_id) as source_id,
    max(source_id) as other_source_id,
    format('both are named for {}, but they differ. Rename or remove one.', year) as message
from {{ source('acs', 'acs') }}
group by population, year, sex, age_start
having min(people) != max(people) or min(disabled) != max(disabled)
