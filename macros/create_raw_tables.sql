{# Every declared raw table exists, empty where nothing was landed, so plain `dbt build` works. #}
{% macro create_raw_tables() %}
    create schema if not exists raw;
    {% for table in declared_sources() %}
        create table if not exists raw.{{ table.identifier }} (
            {% for column in table.columns.values() -%}
                "{{ column.name }}" {{ column.data_type }},
            {% endfor -%}
            {% if table.source_name != 'build' %}source_id varchar{% endif %}
        );
    {% endfor %}
{% endmacro %}
