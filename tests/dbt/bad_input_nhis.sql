-- NHIS files that contradict each other, and codes on which a result rests that cannot be decoded.
with nchs as materialized (
    select
        source_id,
        file,
        year,
        public_id,
        age,
        sex
    from {{ ref('stg_nhis_nchs') }}
),

person_files as (
    select distinct
        source_id,
        year
    from nchs
    where file = 'person'
)

select
    source_id,
    cast(null as varchar) as other_source_id,
    if(
        label is null,
        format(
            'at line {}, {} is {}, a code that cohortspan does not know. '
            || 'Put the extract''s XML codebook beside it.', line, upper(variable), code
        ),
        format(
            'at line {}, {} is {}, whose label "{}" cohortspan does not know. '
            || 'Open the extract''s XML codebook in a text editor, or a Stata file''s labels in '
            || 'Stata, and change that label to {} or "Unknown", whichever it means.',
            line, upper(variable), code, label,
            case variable
                when 'sex' then '"Female", "Male"'
                when 'health' then '"Excellent", "Very good", "Good", "Fair", "Poor"'
                when 'smokestatus2' then '"Current", "Former", "Never"'
                when 'mortstat' then '"Deceased", "Alive"'
                else '"Limited", "Not limited"'
            end
        )
    ) as message
from {{ ref('stg_nhis_ipums_codes') }}
where
    meaning is null
    and not is_unlisted
    and variable in ('sex', 'health', 'lany', 'latotal', 'smokestatus2', 'mortstat')
union all
select
    min(source_id),
    max(source_id),
    format('they disagree about the age or sex of NHIS person {}. Remove one.', public_id)
from nchs
group by public_id
having min(age) != max(age) or min(sex) != max(sex)
union all
select
    min(people.source_id),
    min(adults.source_id),
    format(
        'the person file lacks sample adults of {}, such as {}, as a cut-off file would. '
        || 'Download it again.', adults.year, min(adults.public_id)
    )
from nchs as adults
inner join person_files as people using (year)
where
    adults.file = 'sample_adult'
    and adults.public_id not in (select public_id from nchs where file = 'person')
group by adults.year
union all
select
    min(source_id),
    null,
    format('the sample adults of {} have no age or sex. Add that year''s person file.', year)
from nchs
where file != 'partial_weights'
group by year
having count(age) = 0 or count(sex) = 0
union all
select
    min(source_id),
    max(source_id),
    format('they disagree about the death of NHIS person {}. Keep the later release.', publicid)
from {{ source('nhis', 'nhis_mortality') }}
group by publicid
having count(distinct [eligstat, mortstat, dodyear]) > 1
