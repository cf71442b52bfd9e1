{# What a printed ratio's interval, `<name>_lower` to `<name>_upper`, implies. #}
{% macro log_standard_error_of(name) -%}
    ln({{ name }}_upper / {{ name }}_lower) / (2 * {{ z_95() }})
{%- endmacro %}
