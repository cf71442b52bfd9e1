-- Never-smokers start at 999.  Smokers die sooner, so the old recall too little smoking for their
-- cohort. Each history's weight is divided by its chance of surviving from 40 to the interview,
-- relative to a never-smoker's.
with answers as (
    select
        source,
        survey_year,
        sex,
        birth_year,
        birth_cohort,
        age,
        smoking_weight,
        smoking_status = 'never' or coalesce(never_smoked_regularly, false) as is_never,
        case
            when is_never then 999
            when age_started_smoking <= age then cast(age_started_smoking as integer)
        end as start_age,
        case
            when is_never or smoking_status = 'current' then 999
            when years_since_quitting is not null
                then greatest(cast(round(age - years_since_quitting) as integer), start_age)
        end as quit_age
    from {{ ref('cohort_respondents') }}
    where smoking_weight > 0 and smoking_status is not null and not is_top_coded
),

-- Only smokers can fail to recall an age, so dropping those who do would understate smoking.
-- Their weight goes to the smokers like them who did recall.
adjusted as (
    select
        *,
        smoking_weight * sum(smoking_weight) over alike
        / sum(smoking_weight) filter (start_age + quit_age is not null) over alike as weight
    from answers
    window alike as (
        partition by
            source, survey_year, sex, birth_cohort,
            is_never, coalesce(quit_age = 999, false)
    )
),

-- In some years NHIS does not ask at what age people started. A file without the time since
-- quitting would keep only those who still smoke.
asked as (
    select
        source,
        survey_year
    from answers
    where not is_never
    group by all
    having
        count(start_age + quit_age) > 0.5 * count(*)
        and (count(quit_age) = count(*) or min(quit_age) < 999)
),

histories as (
    select
        source,
        survey_year,
        sex,
        birth_year,
        birth_cohort,
        age,
        start_age,
        quit_age,
        count(*) as people,
        sum(weight) as weight,
        sum(weight * weight) as squared_weight
    from adjusted
    inner join asked using (source, survey_year)
    where start_age + quit_age is not null
    group by all
),

ages as (
    select cast(years.age as integer) as at_age from range(100) as years (age)
),

smoking_by_age as (
    select
        sex,
        birth_cohort,
        at_age,
        sum(if(at_age >= start_age and at_age < quit_age, weight, 0)) / sum(weight) as smoking
    from histories
    inner join ages on ages.at_age between 40 and histories.age
    group by all
),

births as (
    select distinct
        sex,
        birth_year,
        birth_cohort
    from histories
),

us_rates as (
    select * from {{ ref('death_rates') }}
    where population = 'USA'
),

never_smoker_rates as (
    select
        births.sex,
        births.birth_year,
        ages.at_age,
        ratios.current_smoker,
        ratios.recent_quitter,
        rates.death_rate / (1 + (ratios.current_smoker - 1) * smoking_by_age.smoking) as death_rate
    from births
    cross join ages
    asof left join us_rates as rates
        on
            births.sex = rates.sex and ages.at_age = rates.age
            and births.birth_year + ages.at_age >= rates.year
    left join smoking_by_age
        on
            births.sex = smoking_by_age.sex and births.birth_cohort = smoking_by_age.birth_cohort
            and ages.at_age = smoking_by_age.at_age
    left join {{ ref('smoking_hazard_ratios') }} as ratios
        on ages.at_age between ratios.first_age and ratios.last_age
),

excess_hazards as (
    select
        sex,
        birth_year,
        list(coalesce((current_smoker - 1) * death_rate, 0) order by at_age) as while_smoking,
        list(coalesce((recent_quitter - 1) * death_rate, 0) order by at_age) as after_quitting
    from never_smoker_rates
    group by all
),

corrected as (
    select
        histories.*,
        -- Lists count from 1, so these are the ages from starting to quitting, and the next ten.
        exp(
            coalesce(list_sum(list_slice(while_smoking, start_age + 1, least(quit_age, age))), 0)
            + coalesce(
                list_sum(list_slice(after_quitting, quit_age + 1, least(quit_age + 10, age))), 0
            )
        ) as survival_correction
    from histories
    inner join excess_hazards using (sex, birth_year)
)

select
    * exclude (weight, squared_weight, survival_correction),
    weight as uncorrected_weight,
    weight * survival_correction as weight,
    squared_weight * pow(survival_correction, 2) as squared_weight
from corrected
