{#
  A table of estimates from the best place that has it: the user's own table (`raw.user_<name>`), a
  fit on their extracts (`fitted_<name>`), or the starter copy (`starter_<name>`). The choice is made
  once per value of `by`, and `input_origin` records it.
#}
{% macro preferred_estimates(name, by=['population'], fitted=true, starter=true) -%}
    select * exclude (preference) from (
        select * exclude (source_id, line), 'user_table' as input_origin, 1 as preference
        from {{ source('user', 'user_' ~ name) }}
        {% if fitted -%}
            union all by name
            select *, 'extracts' as input_origin, 2 as preference from {{ ref('fitted_' ~ name) }}
        {% endif -%}
        {% if starter -%}
            union all by name
            select *, 'starter' as input_origin, 3 as preference
            from {{ starter_rows('starter_' ~ name) }}
            where population in (select population from {{ ref('populations') }})
        {% endif -%}
    ) as candidates
    qualify preference = min(preference) over (partition by {{ by | join(', ') }})
{%- endmacro %}
