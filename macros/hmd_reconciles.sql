{# Whether deaths = rate x exposure, to within the rounding of HMD's printed figures. #}
{% macro hmd_reconciles(deaths, rate, exposure) -%}
    abs({{ deaths }} - {{ rate }} * {{ exposure }}) <= 0.02 + 1e-6 * {{ exposure }} + 0.01 * least({{ rate }}, 2)
{%- endmacro %}
