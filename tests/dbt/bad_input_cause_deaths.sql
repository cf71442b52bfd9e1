-- Two files that differ by more than a revision would, or more lung cancer deaths than deaths.
with versions as (
    select * from {{ ref('cause_death_versions') }}
)

select
    used_source_id as source_id,
    source_id as other_source_id,
    format(
        'they give {:.0f} and {:.0f} deaths ({}) for {}, {}, {}, from age {}. Remove one.',
        used_value, value, replace(quantity, '_', ' '), area, sex, year, age
    ) as message
from versions
where quantity != 'population' and abs(value - used_value) > 20 + 0.1 * used_value
union all
select
    lung_cancer.source_id,
    nullif(all_causes.source_id, lung_cancer.source_id),
    format(
        'there are more lung cancer deaths than deaths for {}, {}, {}, from age {}. '
        || 'Download it again.',
        area, sex, year, age
    )
from versions as lung_cancer
inner join versions as all_causes using (area, sex, year, age)
where
    lung_cancer.quantity = 'lung_cancer'
    and all_causes.quantity = 'all_causes'
    and lung_cancer.value > all_causes.value
