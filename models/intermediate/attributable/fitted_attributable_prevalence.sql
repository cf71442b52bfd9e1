with kept as (
    select
        survey,
        sex,
        race
    from {{ ref('attributable_people') }}
    where exclusion_step is null
),

samples as (
    select
        survey,
        group_sex as sex,
        group_race as race,
        count(*) as sample_size
    from ({{ in_attributable_groups('kept') }})
    group by all
)

select
    prevalence.*,
    samples.sample_size
from ({{ unpack(ref('fit_attributable'), 'prevalence') }}) as prevalence
inner join samples using (survey, sex, race)
