select
    * exclude (sample_size)
    replace (coalesce(prevalence_model, 'fixed_effects') as prevalence_model)
from ({{ preferred_attributable('attributable_prevalence', 'sample_size') }})
