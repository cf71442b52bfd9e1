{# dbt's own parses every cell in Python to choose the columns' types, at 3 s a build. #}
{% materialization seed, adapter='duckdb' %}
    {% set table = this.incorporate(type='table') %}
    {% set path = adapter.get_seed_file_path(model) | replace("'", "''") %}
    {% set types = config.get('column_types') %}
    {% do run_hooks(pre_hooks, inside_transaction=false) %}
    {% do run_hooks(pre_hooks) %}
    {% call statement('main') %}
        create or replace table {{ table }} as
        from read_csv(
            '{{ path | replace("[", "[[]") | replace("*", "[*]") | replace("?", "[?]") }}',
            header = true, delim = '{{ config.get("delimiter") }}', quote = '"', escape = '"',
            hive_partitioning = false, sample_size = -1, dateformat = '%Y-%m-%d',
            {% if types %}types = {{ types }},{% endif %}
            auto_type_candidates = ['boolean', 'integer', 'bigint', 'double', 'date', 'varchar']
        )
    {% endcall %}
    {% do run_hooks(post_hooks) %}
    {% do adapter.commit() %}
    {% do run_hooks(post_hooks, inside_transaction=false) %}
    {% do store_result('agate_table', response='OK') %}
    {{ return({'relations': [table]}) }}
{% endmaterialization %}
