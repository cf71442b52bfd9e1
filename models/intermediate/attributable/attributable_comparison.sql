{{ config(materialized='ephemeral') }}
-- One row per figure of Masters et al.'s Table 2, as a share.
with published (sex, race, obesity_class, share, share_lower, share_upper) as (
    values
    ('female', 'black', 'obese_1', 0.0602, 0.0120, 0.1122),
    ('female', 'black', 'obese_2', 0.1412, 0.0955, 0.1906),
    ('female', 'black', 'all', 0.2013, 0.1075, 0.3029),
    ('female', 'white', 'obese_1', 0.0897, 0.0684, 0.1121),
    ('female', 'white', 'obese_2', 0.0767, 0.0610, 0.0941),
    ('female', 'white', 'all', 0.1664, 0.1294, 0.2062),
    ('male', 'black', 'obese_1', 0.0344, 0.0031, 0.0705),
    ('male', 'black', 'obese_2', 0.0401, 0.0200, 0.0650),
    ('male', 'black', 'all', 0.0745, 0.0231, 0.1355),
    ('male', 'white', 'obese_1', 0.0551, 0.0393, 0.0718),
    ('male', 'white', 'obese_2', 0.0435, 0.0338, 0.0545),
    ('male', 'white', 'all', 0.0986, 0.0732, 0.1263)
),

ours as (
    select * from {{ ref('obesity_attributable_deaths') }}
    where population = 'USA' and hazard_model = 'royston_parmar'
    -- The paper's own survey comes first, where it gives a figure.
    qualify row_number() over (
        partition by sex, race, obesity_class
        order by attributable_share is null, survey != 'nhis', survey
    ) = 1
)

select
    'Masters et al.' as paper,
    'Table 2' as source_table,
    format('attributable_share_{}_{}', race, obesity_class) as quantity,
    sex,
    cast(share as double) as published,
    cast(share_lower as double) as published_lower,
    cast(share_upper as double) as published_upper,
    attributable_share as computed,
    attributable_share_lower as computed_lower,
    attributable_share_upper as computed_upper,
    'Share of deaths at 35-84, Royston-Parmar model. '
    || 'The paper used NHIS 1986-2004, with deaths to 2006. '
    || case
        when survey is null then 'No estimate is loaded.'
        when survey = 'nhis' then 'Ours uses the NHIS years and follow-up that are loaded.'
        when survey = 'nhanes'
            then 'The survey differs: ours is NHANES, smaller and later, with measured BMI.'
        else format('The survey differs: ours is {}.', survey)
    end
    || coalesce(' ' || ours.note, '') as note
from published
left join ours using (sex, race, obesity_class)
