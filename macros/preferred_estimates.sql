{#
  A table of estimates, from the user's own table (`raw.user_<name>`), a fit on their extracts
  (`fitted_<name>`) and the starter copy (`starter_<name>`). `best_origin` chooses among them once
  for each value of `by`, and `input_origin` records its choice.
#}
{% macro preferred_estimates(name, by=['population'], sized_by='0', keeps_fit='false', user=true) -%}
    {% set candidates -%}
        {% if user -%}
            select * exclude (source_id, line), 'user_table' as input_origin
            from {{ source('user', 'user_' ~ name) }}
            union all by name
        {% endif -%}
        select *, 'extracts' as input_origin from {{ ref('fitted_' ~ name) }}
        union all by name
        select *, 'starter' as input_origin from {{ starter_rows('starter_' ~ name) }}
        where population in (select population from {{ ref('populations') }})
    {%- endset %}
    {{ best_origin(candidates, by, sized_by, keeps_fit) }}
{%- endmacro %}
