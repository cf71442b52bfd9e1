{{ config(materialized='ephemeral') }}

with changes as (
    select
        variant,
        driver,
        unnest(['change_years', 'change_quality_adjusted_years']) as measure,
        unnest([change_years, change_quality_adjusted_years]) as computed,
        unnest([change_years_lower, change_quality_adjusted_years_lower]) as computed_lower,
        unnest([change_years_upper, change_quality_adjusted_years_upper]) as computed_upper
    from {{ ref('quality_adjusted_sensitivity') }}
    where population = 'USA' and scenario = 'baseline' and base_year = 2005 and year = 2020
),

utility_model as (
    {{ unpack(ref('fit_utilities'), 'utility_model') }}
),

ours as (
    select
        * exclude (variant, driver),
        if(variant = 'main', driver, variant) as term
    from changes
    where variant = 'main' or (variant = 'risks_removed' and driver = 'combined')
    union all by name
    select
        'age_curve' as measure,
        term,
        coefficient as computed,
        coefficient_lower as computed_lower,
        coefficient_upper as computed_upper
    from ({{ unpack(ref('project_quality_adjusted'), 'age_curves') }}) as curves
    where population = 'USA' and base_year = 2005
    union all by name
    select
        variant as measure,
        format('{} {} from {}', smoking_status, bmi_class, from_age) as term,
        hazard_ratio as computed,
        {{ hazard_ratio_interval('computed') }}
    from {{ ref('smoking_bmi_hazard_ratios') }}
    where population = 'USA' and variant in ('main', 'education_adjusted')
    union all by name
    select
        'utility' as measure,
        term,
        coefficient as computed,
        {{ normal_interval('computed', 'coefficient', 'standard_error') }}
    from utility_model
    union all by name
    select
        'population_share' as measure,
        term,
        population_share as computed
    from utility_model
),

variants as (
    select
        measure,
        driver as term,
        max(computed) filter (variant = 'published') as with_their_ratios,
        max(computed_lower) filter (variant = 'published') as lower_with_theirs,
        max(computed_upper) filter (variant = 'published') as upper_with_theirs,
        max(computed) filter (variant = 'no_later_surveys') as without_later_surveys
    from changes
    group by measure, driver
)

select * from ours
left join variants using (measure, term)
