-- As in the paper, the cohort of 1905-09 is ages 40-44 in 1947-51, 45-49 in 1952-56, and so on.
with supplied as (
    select * exclude (source_id, line) from {{ source('user', 'user_lung_cancer_deaths') }}
),

cells as (
    select * from supplied
    union all by name
    select
        population,
        sex,
        year,
        age,
        lung_cancer_deaths,
        -- As in the paper, lung cancer shares its denominator with the all-cause rates.
        coalesce(hmd_exposure, exposure) as exposure
    from {{ ref('cause_deaths') }}
    anti join supplied using (population, sex, year, age)
    where lung_cancer_deaths is not null and exposure is not null
),

baseline as (
    select
        population,
        sex,
        birth_cohort,
        years_smoked_before_40,
        abs(years_smoked_before_40 - arg_min(years_smoked_before_40, birth_cohort) over series)
        < 1e-6 as repeats_first
    from {{ ref('forecast_cohorts') }}
    where scenario = 'baseline' and years_smoked_before_40 is not null
    window series as (partition by population, sex)
),

-- A series that opens with one value repeated has no estimate for those cohorts.
smoking as (
    select
        * exclude (repeats_first),
        bool_and(repeats_first) over cohorts and nth_value(repeats_first, 2) over whole
            as is_placeholder
    from baseline
    window
        cohorts as (partition by population, sex order by birth_cohort),
        whole as (
            partition by population, sex order by birth_cohort
            rows between unbounded preceding and unbounded following
        )
),

by_cohort as (
    select
        * rename (lung_cancer_deaths as deaths),
        {{ five_year_cohort('year - age - 2') }} as birth_cohort
    from cells
    where population in (select population from {{ ref('populations') }})
)

select
    by_cohort.*,
    smoking.years_smoked_before_40,
    coalesce(smoking.is_placeholder, false) as is_placeholder
from by_cohort
left join smoking using (population, sex, birth_cohort)
