{{ config(materialized='view') }}

{% set from_person = [
    'interview_quarter', 'stratum', 'psu', 'sex', 'age', 'self_rated_health', 'is_limited', 'race',
    'education', 'marital_status', 'region', 'income_group',
] %}
with fullest_copies as (
    select
        source_id,
        file,
        year
    from {{ ref('stg_nhis_nchs') }}
    group by source_id, file, year
    qualify row_number() over (
        partition by file, year
        order by
            count(*) desc,
            count(self_rated_health) + count(is_limited) + count(smoking_status) + count(bmi) desc,
            source_id asc
    ) = 1
),

files as materialized (
    select * from {{ ref('stg_nhis_nchs') }}
    semi join fullest_copies using (source_id, file, year)
),

person as (
    select * from files
    where file = 'person'
),

adult as (
    select * from files
    where file in ('sample_adult', 'adult')
),

part as (
    select * from files
    where file = 'partial_weights'
),

nchs as (
    select
        coalesce(person.source_id, adult.source_id) as source_id,
        adult.source_id as adult_source_id,
        part.source_id as partial_source_id,
        coalesce(person.line, adult.line) as line,
        coalesce(person.year, adult.year) as year,
        public_id,
        {% for name in from_person -%}
            coalesce(person.{{ name }}, adult.{{ name }}) as {{ name }},
        {% endfor %}
        person.person_weight,
        adult.sample_weight,
        part.partial_weight,
        adult.height_inches,
        adult.weight_pounds,
        adult.bmi,
        adult.is_proxy,
        adult.smoking_status,
        adult.age_started_code,
        adult.years_quit_code
    from person
    full join adult using (public_id)
    left join part using (public_id)
)

select * from {{ ref('stg_nhis_ipums') }}
where coalesce(age, 18) >= 18
union all by name
select * from nchs
where coalesce(age, 18) >= 18
