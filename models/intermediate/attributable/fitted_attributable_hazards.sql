select * exclude (variant) from ({{ unpack(ref('fit_attributable'), 'hazards') }})
where variant = 'main'
