-- One row per obesity or combined figure of Preston et al., from the base year 2010.
{{ config(materialized='ephemeral') }}

with published as (
    select * from {{ ref('preston_obesity_figures') }}
    union all by name
    select
        source_table,
        'log odds of death in a month: ' || term as quantity,
        'both' as sex,
        coefficient as published,
        {{ normal_interval('published', 'coefficient', 'standard_error') }}
    from {{ ref('preston_obesity_hazards') }}
),

effects as (
    select * from {{ ref('life_expectancy_effects') }}
    where population = 'USA' and scenario = 'baseline' and base_year = 2010 and driver != 'smoking'
),

validation as (
    select
        *,
        case transition_model
            when 'transitions_1988_1994' then 1990
            when 'transitions_1999_2002' then 2000
            when 'transitions_2007_2008' then 2010
        end as year
    from {{ ref('bmi_validation') }}
    where population = 'USA' and year is not null
),

computed as (
    select
        'change in life expectancy at 40: '
        || if(driver = 'obesity', 'obesity', 'smoking and obesity')
        || if(variant = 'main', '', ', published coefficients') as quantity,
        sex,
        year,
        change_years as computed,
        change_years_lower as computed_lower,
        change_years_upper as computed_upper
    from effects
    where variant in ('main', 'published_coefficients')
    union all by name
    select
        'obesity effect less the main one: ' || variants.variant as quantity,
        sex,
        year,
        variants.change_years - main.change_years as computed
    from effects as variants
    inner join effects as main using (driver, sex, year)
    where
        driver = 'obesity'
        and main.variant = if(variants.variant like 'published%', 'published_coefficients', 'main')
    union all by name
    {{ unpack(ref('project_obesity'), 'as_printed') }}
    {% for kind in ('predicted', 'measured') %}
        union all by name
        select
            format('{{ kind }} share aged {}-{}: {}', age_start, age_end, bmi_class) as quantity,
            'both' as sex,
            year,
            {{ kind }}_share as computed,
            {{ kind }}_share_lower as computed_lower,
            {{ kind }}_share_upper as computed_upper
        from validation
    {% endfor %}
    union all by name
    select
        'root mean squared error of the shares' as quantity,
        'both' as sex,
        year,
        sqrt(avg(pow(predicted_share - measured_share, 2))) as computed
    from validation
    group by year
    union all by name
    select
        'share obese at ages 25-84' as quantity,
        sex,
        year,
        obese_share as computed,
        obese_share_lower as computed_lower,
        obese_share_upper as computed_upper
    from {{ ref('obesity_projection') }}
    where population = 'USA' and scenario = 'baseline' and base_year = 2010
    union all by name
    select
        printed.source_table,
        'log odds of death in a month: ' || term as quantity,
        'both' as sex,
        ours.coefficient as computed,
        {{ normal_interval('computed', 'ours.coefficient', 'ours.standard_error') }}
    from {{ ref('obesity_coefficients') }} as ours
    inner join {{ ref('preston_obesity_hazards') }} as printed using (model, term)
    where population = 'USA'
),

paired as (
    select
        published.*,
        computed.* exclude (source_table, quantity, sex, year)
    from published
    left join computed
        on
            published.quantity = computed.quantity and published.sex = computed.sex
            and published.year is not distinct from computed.year
            and published.source_table = coalesce(computed.source_table, published.source_table)
),

judged as (
    select
        *,
        published between computed_lower and computed_upper as is_within,
        -- Tables 1A and 2 print two decimals.
        source_table in ('Table 1A', 'Table 2')
        and published between computed_lower - 0.005 and computed_upper + 0.005 as is_rounding,
        sum(computed - published) filter (quantity not like '%smoking%') over (
            partition by source_table, sex, year, quantity like '%published%'
        ) as obesity_gap
    from paired
)

select
    * exclude (is_within, is_rounding, obesity_gap),
    'Preston et al. (working paper)' as paper,
    case
        when computed is null and (quantity like '%1980-1990%' or year in (1990, 2000))
            then 'Not computed: it needs NHANES III' || if(year = 1990, ' and NHANES II.', '.')
        when computed is null
            then 'Not computed: it needs the US from the base year 2010. See analysis_status.'
        when is_within then 'The published figure lies within our interval.'
        when is_rounding then 'It differs by no more than our interval and the paper''s rounding.'
        when source_table like 'Table B%'
            then
                'The samples differ. The paper has NHANES III and 1999-2004 with deaths to 2006, '
                || 'and about seven in eight of its deaths are NHANES III''s. Ours has the '
                || 'surveys named in analysis_status, with all their follow-up.'
        when quantity like '%smoking%'
            then format(
                'Of the gap of {:.2f} years, the obesity effect gives {:.2f}. The rest comes from '
                || 'the smoking effect, whose rows in this table say why it differs.',
                computed - published, obesity_gap
            )
        when quantity like 'measured share aged 70-84%' and year = 2010
            then
                'The paper''s figures match ages 70-79 to 0.002. NHANES codes all ages from 80 '
                || 'as 80, and we let them stand for 80-84.'
        when quantity like 'root mean%' and year = 2010
            then
                'No interval. Our measured shares at 70-84 include those aged 80 and over, and '
                || 'the paper''s match ages 70-79.'
        when quantity like '%measured_age_25'
            then
                'No interval. The paper''s trend starts in 1960 and ends in 2010, and ours runs '
                || 'over the surveys in analysis_status. Any further cause is untraced.'
        when source_table = 'Table 4' and quantity like '%published%'
            then
                'No interval. Both sides use the paper''s hazards, so a gap comes from the BMI '
                || 'projection or the life table. Which of them is untraced.'
        when source_table = 'Table 4'
            then
                'No interval. Our hazards are refitted on other surveys than the paper''s; any '
                || 'further cause is untraced.'
        else 'The cause of the difference is untraced.'
    end as note
from judged
