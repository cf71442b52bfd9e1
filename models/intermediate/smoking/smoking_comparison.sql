-- One row per published figure on smoking, beside ours for the United States from 2010.
with effects as (
    select * from {{ ref('smoking_effects') }}
    where population = 'USA' and scenario = 'baseline' and base_year = 2010
),

main_effects as (
    select * from effects
    where variant = 'main'
),

ours as (
    select
        'elasticity' as measure,
        sex,
        coefficient as computed,
        {{ normal_interval('computed', 'coefficient', 'standard_error') }}
    from {{ ref('lung_cancer_elasticities') }}
    where population = 'USA' and variant = 'fitted_to_2009'
    union all by name
    select
        'change_years' as measure,
        sex,
        year,
        change_years as computed,
        change_years_lower as computed_lower,
        change_years_upper as computed_upper
    from main_effects
    union all by name
    select
        'state_factors' as measure,
        sex,
        year,
        effects.change_years - main_effects.change_years as computed
    from effects
    inner join main_effects using (sex, year)
    where effects.variant = 'us_states'
    union all by name
    select
        'survival' as measure,
        sex,
        year,
        relative_change as computed,
        relative_change_lower as computed_lower,
        relative_change_upper as computed_upper
    from {{ ref('smoking_survival') }}
    where population = 'USA' and scenario = 'baseline' and base_year = 2010
    union all by name
    select
        method || unnest([' mean_error', ' mean_absolute_error']) as measure,
        sex,
        first_year as year,
        unnest([mean_error, mean_absolute_error]) as computed
    from {{ ref('lung_cancer_holdout') }}
    where population = 'USA' and last_year = 2009
),

{% set from_2010 = 'It needs the smoking projection of the United States from 2010.' %}
{% set of_holdout = 'It needs US lung cancer deaths from before 1990 to 2009.' %}
measures (measure, quantity, method, need) as (
    values
    (
        'elasticity',
        'coefficient of log lung cancer mortality on log years smoked',
        'Fitted through 2009 on our cohort series, since theirs is unpublished.',
        'It needs US lung cancer deaths from before 2000.'
    ),
    (
        'change_years',
        'change in life expectancy at 40: smoking',
        'From 2010, with our cohort series, coefficient and translation factors.',
        '{{ from_2010 }}'
    ),
    (
        'state_factors',
        'smoking effect less the main one: us_states',
        'With the factors of the variant us_states. Any difference is untraced.',
        'It needs WONDER exports by state, or a translation_factors table with the variant '
        || 'us_states: the papers do not print their factors.'
    ),
    (
        'survival',
        'relative change since 2010 in survival from 50 to 85: smoking',
        'With our cohort series, coefficient and translation factors.',
        '{{ from_2010 }}'
    ),
    {% for error in ['mean_error', 'mean_absolute_error'] %}
        (
            'model_rates {{ error }}',
            '{{ error | replace("_", " ") }} in lung cancer rates of 2005-09: smoking model',
            'Fitted through 1999 on our cohort series. The paper also chose its first year for '
            || 'the best fit to 2009, which we do not. The difference is untraced.',
            '{{ of_holdout }}'
        ),
        (
            'no_change {{ error }}',
            '{{ error | replace("_", " ") }} in lung cancer rates of 2005-09: no change',
            'The rates of 1995-99 carried forward. The difference is untraced: WHO''s populations '
            || 'in place of HMD''s do not remove it.',
            '{{ of_holdout }}'
        ){{ ',' if not loop.last }}
    {% endfor %}
),

with_their_elasticity as (
    select
        'change_years' as measure,
        sex,
        year,
        change_years
    from effects
    where variant = 'published_elasticity'
)

select
    figures.* exclude (measure),
    measures.quantity,
    ours.computed,
    ours.computed_lower,
    ours.computed_upper,
    concat_ws(
        ' ',
        if(ours.computed is null, measures.need, measures.method),
        format('With their coefficient we get {:.2f}.', theirs.change_years),
        case
            when
                coalesce(figures.published_upper, figures.published) < ours.computed_lower
                or coalesce(figures.published_lower, figures.published) > ours.computed_upper
                then 'The difference exceeds the interval, and its cause is untraced.'
        end
    ) as note
from {{ ref('published_smoking') }} as figures
inner join measures using (measure)
left join with_their_elasticity as theirs using (measure, sex, year)
left join ours
    on
        figures.measure = ours.measure
        and figures.sex = ours.sex
        and figures.year is not distinct from ours.year
