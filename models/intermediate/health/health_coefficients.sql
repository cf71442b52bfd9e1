select
    '' as population,
    '' as analysis,
    '' as model,
    '' as outcome,
    '' as health_measure,
    '' as sex,
    '' as term,
    0e0 as coefficient,
    0e0 as standard_error
where false
