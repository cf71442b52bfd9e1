with contents as (
    select
        source_id,
        year,
        list_distinct([source_id, max(adult_source_id), max(partial_source_id)]) as source_ids,
        count(*) as record_count,
        count(*) filter (age is null or sex is null) as unknown_count,
        count(*) filter (sample_weight > 0 or person_weight > 0) as weighted_count,
        max(age) as oldest_age,
        count(*) filter (person_weight > 0) > 0 as has_person_weight,
        count(*) filter (sample_weight > 0) > 0 as has_sample_weight,
        count(*) filter (partial_weight > 0) as partial_weight_count,
        partial_weight_count > 0 as has_partial_weight,
        count(*) filter (sample_mortality_weight > 0) > 0 as has_sample_mortality_weight,
        count(*) filter (person_mortality_weight > 0) > 0 as has_person_mortality_weight,
        count(*) filter (died and death_year is null) as undated_death_count,
        count(death_year) > 0 as has_dated_deaths,
        -- Each release of the linkage follows everyone to the end of one year.
        max(max(death_year)) over (partition by source_id) as last_death_year,
        list_filter([
            if(count(is_limited) > 0, 'activity limitation', null),
            if(count(self_rated_health) > 0, 'self-rated health', null),
            if(count(smoking_status) > 0, 'smoking', null),
            if(count(bmi) + count(weight_pounds) > 0, 'weight', null),
            if(count(death_year) > 0, 'linked deaths', null)
        ], measure -> measure is not null) as measures
    from {{ ref('nhis_records') }}
    group by source_id, year
),

sized as (
    select
        *,
        weighted_count >= 0.9 * max(weighted_count) over (partition by year) as is_full
    from contents
)

select
    *,
    -- A full file beats a subsample; among full files, the one that measures most wins.
    row_number() over (
        partition by year
        order by is_full desc, len(measures) desc, weighted_count desc, source_id asc
    ) = 1 as is_used
from sized
