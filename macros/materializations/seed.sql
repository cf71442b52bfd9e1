{# dbt's own parses every cell in Python to choose the columns' types, at 3 s a build. #}
{% materialization seed, adapter='duckdb' %}
    {% set table = this.incorporate(type='table') %}
    {% set path = adapter.get_seed_file_path(model) | replace("'", "''") %}
    {% call statement('main', auto_begin=false) %}
        create or replace table {{ table }} as
        from read_csv(
            '{{ path | replace("[", "[[]") | replace("*", "[*]") | replace("?", "[?]") }}',
            header = true, delim = ',', quote = '"', escape = '"', hive_partitioning = false,
            sample_size = -1, auto_type_candidates = ['boolean', 'integer', 'double', 'varchar']
        )
    {% endcall %}
    {% do store_result('agate_table', response='OK') %}
    {{ return({'relations': [table]}) }}
{% endmaterialization %}
