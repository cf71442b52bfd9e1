-- Empty unless the surveys reach from old cohorts to young ones.
with histories as (
    select
        *,
        -- Surveys count by their number of respondents, whatever their weights add up to.
        sum(people) over survey / sum(uncorrected_weight) over survey as scale,
        weight * scale as pooled_weight
    from {{ ref('recalled_smoking') }}
    window survey as (partition by source, survey_year)
),

rates as (
    select
        'USA' as population,
        sex,
        birth_cohort,
        cast(years.age as integer) as age,
        coalesce(
            sum(pooled_weight) filter (start_age = years.age and quit_age > start_age)
            / sum(pooled_weight) filter (start_age >= years.age), 0
        ) as initiation_rate,
        coalesce(
            sum(pooled_weight) filter (quit_age = years.age and start_age < years.age)
            / sum(pooled_weight) filter (quit_age >= years.age and start_age < years.age), 0
        ) as cessation_rate,
        round(pow(sum(pooled_weight), 2) / sum(squared_weight * scale * scale))
            as effective_sample_size
    from histories
    inner join range(40) as years (age) on histories.age > years.age
    group by sex, birth_cohort, years.age
    having sum(people) >= 150
)

select * from rates
where (select count(distinct reached.birth_cohort) from rates as reached) >= 8
