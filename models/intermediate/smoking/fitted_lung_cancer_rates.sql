-- One row per population, sex, year from 1990 and age group: smoothed rates, and equation 1's.
select * exclude (is_filled) from ({{ unpack(ref('fit_lung_cancer'), 'rates') }}) as rates
