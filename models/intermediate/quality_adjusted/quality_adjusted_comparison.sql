-- One row per figure of Stewart, Cutler and Rosen, beside ours for the United States from 2005.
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
    {{ unpack(ref('fit_quality_adjusted'), 'utility_model') }}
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

{% set from_2005 = 'It needs the quality-adjusted projection of the United States from 2005.' %}
{% set trends = 'Ours continues 15 years of trends in NHANES; theirs took smoking from NHIS.' %}
{% set cox = 'Theirs is from NHANES I to III, followed to 2000 at most; ours from later surveys.' %}
{% set meps = 'It needs MEPS 2003 (HC-079).' %}
-- `rounding` is half of the last digit that the paper prints.
measures (measure, label, rounding, method, need) as (
    values
    (
        'age_curve',
        'share of adults by age, 2003-2006',
        0.0005,
        'Refitted on five-year age groups from 20. The paper prints three decimals.',
        '{{ from_2005 }}'
    ),
    (
        'sample',
        'mortality sample',
        0,
        null,
        'Not comparable: NHANES I and II are not read, and follow-up now runs to 2019.'
    ),
    ('main', 'hazard ratio', 0.005, '{{ cox }}', 'It needs NHANES with linked deaths.'),
    (
        'education_adjusted',
        'hazard ratio adjusted for education',
        0.005,
        '{{ cox }}',
        'It needs NHANES with linked deaths.'
    ),
    ('utility', 'regression of self-rated health', 0.0005, 'Refitted on MEPS.', '{{ meps }}'),
    ('population_share', 'share of adults in MEPS', 0.0005, 'Weighted share.', '{{ meps }}'),
    (
        'change_years',
        'change in life expectancy at 18 since 2005',
        0.005,
        '{{ trends }}',
        '{{ from_2005 }}'
    ),
    (
        'change_quality_adjusted_years',
        'change in quality-adjusted life expectancy at 18 since 2005',
        0.005,
        '{{ trends }}',
        '{{ from_2005 }}'
    )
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

select
    'Stewart et al. (2009)' as paper,
    figures.source_table,
    measures.label || ': ' || term as quantity,
    'both' as sex,
    figures.year,
    figures.published,
    figures.published_lower,
    figures.published_upper,
    ours.computed,
    ours.computed_lower,
    ours.computed_upper,
    concat_ws(
        ' ',
        case
            when ours.computed is null then measures.need
            when term = 'risks_removed' then 'Ours makes everyone a never-smoker of normal weight.'
            else measures.method
        end,
        format('With their hazard ratios we get {:.2f}.', variants.with_their_ratios),
        format(
            'Without NHANES III the trend runs past 2005; stopping it there gives {:.2f}.',
            variants.without_later_surveys
        ),
        case
            when measure = 'main' and term = 'current obese_2 from 60'
                then 'It prints as 4.04; the variant published uses 4.40, its interval''s centre.'
        end,
        case
            when
                coalesce(figures.published_upper, figures.published) + measures.rounding
                < ours.computed_lower
                or coalesce(figures.published_lower, figures.published) - measures.rounding
                > ours.computed_upper
                then if(
                    figures.published between lower_with_theirs and upper_with_theirs,
                    'The difference exceeds the interval, but not with their hazard ratios.',
                    'The difference exceeds the interval, and its cause is untraced.'
                )
        end
    ) as note
from {{ ref('published_quality_adjusted') }} as figures
inner join measures using (measure)
left join ours using (measure, term)
left join variants using (measure, term)
