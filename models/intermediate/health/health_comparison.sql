select
    '' as paper,
    '' as source_table,
    '' as quantity,
    '' as sex,
    0 as year,
    0e0 as published,
    0e0 as published_lower,
    0e0 as published_upper,
    0e0 as computed,
    0e0 as computed_lower,
    0e0 as computed_upper,
    '' as note
where false
