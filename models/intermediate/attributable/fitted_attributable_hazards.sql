-- One row per survey, sex, race, hazard model, obesity class and five-year age group.
select * exclude (variant) from ({{ unpack(ref('attributable_fits'), 'hazards') }})
where variant = 'main'
