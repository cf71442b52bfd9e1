{#
  True on the observed row of each `key`, and where there is none on the baseline of `default_model`.
#}
{% macro is_default(key, default_model) -%}
    model = 'observed' or (
        model is not distinct from {{ default_model }} and scenario = 'baseline'
        and not bool_or(model = 'observed') over (partition by {{ key | join(', ') }})
    )
{%- endmacro %}
