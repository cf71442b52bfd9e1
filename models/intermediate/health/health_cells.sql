-- One row per cell of prevalence, with what smoothing needs to place and weight it.
with cells as (
    select * from {{ ref('health_prevalence') }}
    where population in (select population from {{ ref('populations') }})
),

-- A single cell's standard error is too noisy to weight it by, so a round shares one design effect.
sized as (
    select
        *,
        coalesce(effective_sample_size, sample_size) as size,
        sum(pow(standard_error, 2) * size) over round / nullif(
            sum(prevalence * (1 - prevalence)) filter (standard_error * size >= 0) over round, 0
        ) as design_effect
    from cells
    window round as (partition by population, health_measure, first_year)
),

questionnaires as (
    select * from {{ ref('health_questionnaires') }}
)

select
    sized.population,
    sized.health_measure,
    sized.sex,
    sized.first_year,
    sized.last_year,
    sized.age_start,
    sized.age_end,
    -- An open group's mean age is about 82 from 75, 85 from 80 and 89 from 85.
    coalesce((age_start + age_end + 1) / 2, age_start + greatest(4, 0.3 * (98 - age_start)))
        as mean_age,
    sized.prevalence,
    coalesce(
        size / greatest(coalesce(design_effect, 1), if(effective_sample_size is null, 0.5, 1)),
        prevalence * (1 - prevalence) / nullif(pow(standard_error, 2), 0),
        0
    ) as information,
    coalesce(questionnaires.first_year, 0) as questionnaire,
    coalesce(questionnaires.is_reference, false) as is_reference_questionnaire,
    coalesce(age_start >= questionnaires.question_changes_at_age, false) as is_past_question_change
from sized
asof left join questionnaires
    on
        sized.population = questionnaires.population
        and sized.health_measure = questionnaires.health_measure
        and sized.first_year >= questionnaires.first_year
