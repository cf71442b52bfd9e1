{# The meaning of a code, from a seed of variable, code and meaning. Null for any other code. #}
{% macro decode(seed, variable) -%}
    (
        select map(list(code), list(meaning))
        from {{ ref(seed) }}
        where variable = '{{ variable }}'
    )[{{ variable }}]
{%- endmacro %}
