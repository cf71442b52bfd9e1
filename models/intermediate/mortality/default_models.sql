-- One row per population: the model whose baseline is the default projection.
select
    population,
    'lee_carter' as default_model
from {{ ref('populations') }}
