-- The years that Cao (2016) saw. A refresh that leaves them alone need not replicate it again.
{{ config(materialized='view') }}
select * from {{ ref('death_rates') }}
where year <= 2010
