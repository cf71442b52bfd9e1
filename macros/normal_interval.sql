{# The columns `<name>_lower` and `<name>_upper`. #}
{% macro normal_interval(name, estimate, standard_error) -%}
    {{ estimate }} - {{ z_95() }} * {{ standard_error }} as {{ name }}_lower,
    {{ estimate }} + {{ z_95() }} * {{ standard_error }} as {{ name }}_upper
{%- endmacro %}
