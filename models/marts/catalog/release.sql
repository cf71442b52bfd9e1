-- The one row is written at publication, when the release has a number.
select
    cast(null as integer) as release,
    cast(null as timestamp) as built_at,
    cast(null as integer) as format_version,
    cast(null as varchar) as code_version,
    cast(null as varchar) as code_hash,
    cast(null as varchar) as settings
where false
