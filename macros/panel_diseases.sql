{# The five chronic diseases of the weight-change study, as a panel's columns name them. #}
{% macro panel_diseases() -%}
    diabetes cancer lung_disease heart_disease stroke
{%- endmacro %}
