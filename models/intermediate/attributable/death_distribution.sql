select * exclude (sample_size)
from ({{ preferred_attributable('death_distribution', 'sample_size') }})
