select * exclude (is_filled) from ({{ unpack(ref('fit_lung_cancer'), 'rates') }}) as rates
