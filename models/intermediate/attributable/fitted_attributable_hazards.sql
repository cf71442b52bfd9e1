-- One row per survey, sex, race, hazard model, obesity class and five-year age group.
select * exclude (variant) from ({{ unpack(ref('fit_attributable'), 'hazards') }})
where variant = 'main'
