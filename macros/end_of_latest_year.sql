{#
  For `dbt source freshness`: when the latest year in a query's `year` column ended. dbt would call
  an empty table overdue, so a source that is not loaded answers the year 9999.
#}
{% macro end_of_latest_year(years) -%}
    select make_timestamp(coalesce(max(year), 9999), 12, 31, 0, 0, 0) from ({{ years }})
{%- endmacro %}
