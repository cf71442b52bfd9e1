-- Each model has its own origin.
select * exclude (sample_size)
from ({{ preferred_estimates('bmi_coefficients', ['population', 'model'], 'sample_size') }})
