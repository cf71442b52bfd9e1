{# The grain of a model. Releases record a mart's key from this test. Nulls count as equal. #}
{% test unique_key(model, columns) %}
    select {{ columns | join(', ') }}
    from {{ model }}
    group by all
    having count(*) > 1
{% endtest %}
