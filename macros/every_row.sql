{# An identity or bound that must be true, not merely unknown, on every row. #}
{% test every_row(model, holds) %}
    select * from {{ model }} where ({{ holds }}) is not true
{% endtest %}
