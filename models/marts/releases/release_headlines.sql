-- Publication numbers this build's rows, and adds those of all earlier releases.
select
    cast(null as integer) as release,
    cast(null as timestamp) as built_at,
    cast(null as varchar) as population,
    cast(null as varchar) as measure,
    cast(null as varchar) as health_measure,
    cast(null as varchar) as sex,
    cast(null as integer) as year,
    cast(null as integer) as start_age,
    cast(null as integer) as end_age,
    cast(null as varchar) as model,
    cast(null as boolean) as is_projected,
    cast(null as double) as years,
    cast(null as double) as years_lower,
    cast(null as double) as years_upper
where false
