{# `<name>_lower` and `<name>_upper`, from the columns hazard_ratio and log_standard_error. #}
{% macro hazard_ratio_interval(name='hazard_ratio') -%}
    hazard_ratio * exp(-{{ z_95() }} * log_standard_error) as {{ name }}_lower,
    hazard_ratio * exp({{ z_95() }} * log_standard_error) as {{ name }}_upper
{%- endmacro %}
