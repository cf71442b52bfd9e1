-- One row per check on how the NHIS files fit together.
with used as (
    select
        *,
        year = 2020 and bool_or(year = 2019) over () as follows_2019
    from {{ ref('nhis_samples') }}
    where is_used
),

superseded as (
    select
        other.year,
        other.record_count,
        list_filter(other.measures, measure -> not list_contains(used.measures, measure)) as lost
    from {{ ref('nhis_samples') }} as other
    inner join used using (year)
    where not other.is_used
),

lost_measures as (
    select distinct
        year,
        unnest(lost) as measure
    from superseded
),

nchs_copies as (
    select
        count(*) as record_count,
        row_number() over (partition by file, year order by count(*) desc) = 1 as is_fullest
    from {{ ref('stg_nhis_nchs') }}
    group by source_id, file, year
),

people as (
    select
        count(*) filter (stratum < 0) as without_design,
        count(*) filter (race is null and died is not null) as without_race,
        count(*) filter (died is null and year in (
            select linked.year from {{ ref('nhis_people') }} as linked where linked.died
        )) as unlinked,
        count(*) filter (years_followed = 1 / 12) as died_at_once,
        count(*) filter (died is not null and interview_quarter is null) as without_quarter
    from {{ ref('nhis_people') }}
),

answered as (
    select
        year,
        -- Hispanic origin is a question of its own, and would hide the loss of race.
        count(nullif(race, 'hispanic')) as race,
        {% for name in (
            'self_rated_health', 'smoking_status', 'age_started_smoking', 'years_since_quitting',
            'reported_bmi', 'education', 'marital_status', 'region', 'income_group',
        ) -%}
            count({{ name }}) as {{ name }},
        {% endfor %}
        if(year < 2019, count(is_limited), null) as activity_limitation
    from {{ ref('nhis_people') }}
    group by year
),

gaps as (
    select
        variable,
        list(year order by year) filter (answers = 0) as years
    from answered unpivot (answers for variable in (columns(* exclude (year))))
    group by variable
    having max(answers) > 0 and min(answers) = 0
),

checks (check_name, affected_count, detail) as (
    select
        'superseded_records',
        sum(record_count),
        'Adults left out because another file supplies their year'
        || coalesce(': ' || string_agg(distinct year, ', ' order by year), '') || '.'
    from superseded
    union all
    select
        'repeated_nchs_records',
        sum(record_count) filter (not is_fullest),
        'Records left out because another NCHS file is a fuller copy of the same year.'
    from nchs_copies
    union all
    select
        'measure_only_in_superseded_file',
        count(*),
        'Measures that a year lacks although a superseded file has them'
        || coalesce(': ' || string_agg(measure || ' in ' || year, ', ' order by measure, year), '')
        || '. Get one extract with every variable, or remove the file that lacks them.'
    from lost_measures
    union all
    select
        'variable_missing_in_a_year',
        sum(len(years)),
        'Years in which nobody has a variable that other years have' || coalesce(
            ': ' || string_agg(
                variable || ' in ' || if(
                    len(years) <= 5,
                    array_to_string(years, ', '),
                    format('{} years from {} to {}', len(years), years[1], years[-1])
                ),
                '; ' order by variable
            ),
            ''
        ) || '.'
    from gaps
    union all
    select
        'unknown_race',
        without_race,
        'Linked adults of unknown race, who count as other in the deaths attributable to obesity.'
    from people
    union all
    select
        'unknown_age_or_sex',
        sum(unknown_count),
        'People left out for want of an age or sex.'
    from used
    union all
    select
        'no_person_weight',
        sum(record_count) filter (not has_person_weight and year < 2019),
        'Adults before 2019 whose file has no person weight. Their sample weight is used.'
    from used
    union all
    select
        'no_sample_weight',
        sum(record_count) filter (
            not has_sample_weight and year >= 1997 and list_has_any(measures, ['smoking', 'weight'])
        ),
        'Adults from 1997 whose file has smoking or weight but no sample weight. '
        || 'Their person weight is used.'
    from used
    union all
    select
        'no_design_variables',
        without_design,
        'Adults with no stratum or PSU, each taken as a sampling unit, which understates errors.'
    from people
    union all
    select
        'no_partial_weights',
        sum(record_count) filter (follows_2019 and not has_partial_weight),
        'Adults of 2020, some of whom also answered in 2019. Add PARTWEIGHT or adultpart20.csv.'
    from used
    union all
    select
        'interviewed_again_in_2020',
        sum(record_count - partial_weight_count) filter (follows_2019 and has_partial_weight),
        'Adults of 2020 who have no weight, because they also answered in 2019.'
    from used
    union all
    select
        'undecoded_ipums_codes',
        count(*),
        'IPUMS codes that are taken as unknown, for want of a codebook or a familiar label'
        || coalesce(': ' || string_agg(distinct upper(variable), ', ' order by upper(variable)), '')
        || '.'
    from {{ ref('stg_nhis_ipums_codes') }}
    where meaning is null
    union all
    select
        'undated_deaths',
        sum(undated_death_count),
        'Deaths left out for want of a year of death. Add MORTDODY and MORTDODQ to the extract.'
    from used
    union all
    select
        'not_linked',
        unlinked,
        'Adults of linked years who have no vital status.'
    from people
    union all
    select
        'linked_records_without_a_person',
        count(*),
        'Linked mortality records that match no loaded adult. Before 1997, use IPUMS''s linkage.'
    from {{ ref('stg_nhis_mortality') }}
    anti join {{ ref('nhis_records') }} using (public_id)
    union all
    select
        'no_mortality_weight',
        sum(record_count) filter (
            has_dated_deaths and not (has_person_mortality_weight or has_sample_mortality_weight)
        ),
        'Adults of linked years with neither MORTWT nor MORTWTSA. Their survey weight is used.'
    from used
    union all
    select
        'follow_up_floored',
        died_at_once,
        'Deaths dated no later than the quarter of the interview, given a month of follow-up.'
    from people
    union all
    select
        'no_interview_quarter',
        without_quarter,
        'Linked adults whose interview is put at mid-year. Add QUARTER to the extract.'
    from people
)

select
    'nhis' as subject,
    check_name,
    cast(coalesce(affected_count, 0) as bigint) as affected_count,
    detail
from checks
