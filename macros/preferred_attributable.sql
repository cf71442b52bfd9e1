{# `preferred_estimates` for each survey, sex and race of the attributable deaths analysis. #}
{% macro preferred_attributable(name, sized_by, also_by=[]) -%}
    {#- Someone who shortens the follow-up has asked for the smaller sample. -#}
    {{ preferred_estimates(
        name,
        ['population', 'survey', 'sex', 'race'] + also_by,
        sized_by,
        setting('last_follow_up_year') ~ ' is not null',
    ) }}
{%- endmacro %}
