{#
  dbt builds a table or a view under another name, renames it and drops a backup, in a dozen
  statements. DuckDB replaces either atomically in one. A SQL model that asks for more than that
  gets dbt's own materialization, which dbt does not let us call for a Python model.
#}
{% materialization table, adapter='duckdb', supported_languages=['sql', 'python'] %}
    {% set table = this.incorporate(type='table') %}
    {% if model.language == 'python' %}
        {% do run_hooks(pre_hooks, inside_transaction=false) %}
        {% call committed() %}{% do run_hooks(pre_hooks) %}{% endcall %}
        {% set kind = (load_cached_relation(this) or table).type %}
        {% do adapter.add_query('drop ' ~ kind ~ ' if exists ' ~ table, auto_begin=false) %}
        {% call statement('main', language='python', auto_begin=false) -%}
            {{- create_table_as(false, table, compiled_code, 'python') }}
        {%- endcall %}
        {% call committed() %}
            {% do create_indexes(table) %}
            {% do run_hooks(post_hooks) %}
            {% do persist_docs(table, model) %}
        {% endcall %}
        {% do run_hooks(post_hooks, inside_transaction=false) %}
    {% elif not replaced_at_once(table) %}
        {{ return(dbt.materialization_table_duckdb()) }}
    {% endif %}
    {{ return({'relations': [table]}) }}
{% endmaterialization %}


{% materialization view, adapter='duckdb' %}
    {% set view = this.incorporate(type='view') %}
    {% if not replaced_at_once(view) %}
        {{ return(dbt.materialization_view_duckdb()) }}
    {% endif %}
    {{ return({'relations': [view]}) }}
{% endmaterialization %}


{# dbt refuses to commit unless a statement has begun a transaction. #}
{% macro committed() %}
    {% do adapter.add_query('select 1', auto_begin=true) %}
    {% do caller() %}
    {% do adapter.commit() %}
{% endmacro %}


{# Whether that sufficed. If the columns are not just as a contract lists them, dbt says why. #}
{% macro replaced_at_once(relation) %}
    {% set columns = model.columns.values() | list %}
    {% set extras = [
        pre_hooks, post_hooks, model.constraints, columns | selectattr('constraints') | list,
        config.get('indexes'), config.get('grants'), config.get('sql_header'),
        model.config.persist_docs,
    ] %}
    {% if extras | select | list or (load_cached_relation(this) or relation).type != relation.type %}
        {{ return(false) }}
    {% endif %}
    {% set _, cursor = adapter.add_query(
        'create or replace ' ~ relation.type ~ ' ' ~ relation ~ ' as (\n' ~ compiled_code ~ '\n);'
        ~ 'from ' ~ relation ~ ' limit 0',
        auto_begin=false
    ) %}
    {% set names = cursor.description | map(attribute=0) | list %}
    {% set types = cursor.description | map(attribute=1) | map('lower') | list %}
    {% if config.get('contract').enforced and (
        names != columns | map(attribute='name') | list
        or types != columns | map(attribute='data_type') | list
    ) %}
        {% do adapter.cache_added(relation) %}
        {{ return(false) }}
    {% endif %}
    {% do store_raw_result('main', message='OK', code='OK', rows_affected=none) %}
    {{ return(true) }}
{% endmacro %}
