-- Files that overlap have been found to agree.
select distinct
    report_year,
    alternative,
    sex,
    year,
    age,
    death_probability,
    remaining_years
from {{ source('ssa', 'ssa') }}
