{# A starter table, which is empty under `use_starter = false`. Every read of one goes through here. #}
{% macro starter_rows(seed) -%}
    (select * from {{ ref(seed) }} where {{ setting('use_starter') }})
{%- endmacro %}
