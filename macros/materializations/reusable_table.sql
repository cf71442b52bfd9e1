{#
  A fit's table, which is kept when its inputs hold the same rows as last time. A new year of death
  rates is upstream of nearly every fit, yet changes the inputs of few. The table's comment is a
  digest of its inputs and of the code. dbt cannot see a change in imported Python, so only
  `cohortspan build`, which passes the code's hash, ever keeps a table.
#}
{% materialization reusable_table, adapter='duckdb', supported_languages=['python'] %}
    {% set table = this.incorporate(type='table') %}
    {% set code = env_var('COHORTSPAN_CODE_HASH', '') %}
    {% set digest = digest_of_inputs(code) if code else '' %}
    {% set is_reusable %}
        select count(*) from duckdb_tables()
        where schema_name = '{{ table.schema }}' and table_name = '{{ table.identifier }}'
            and comment = '{{ digest }}'
    {% endset %}

    {% if digest and run_query(is_reusable)[0][0] %}
        {% do store_raw_result('main', message='REUSED', code='REUSED', rows_affected=0) %}
    {% else %}
        {% do run_query('drop table if exists ' ~ table) %}
        {% call statement('main', language='python', auto_begin=false) -%}
            {{- create_table_as(false, table, compiled_code, 'python') }}
        {%- endcall %}
        {% do run_query("comment on table " ~ table ~ " is '" ~ digest ~ "'") %}
    {% endif %}

    {{ return({'relations': [table]}) }}
{% endmaterialization %}


{# A sum ignores the order of rows. DuckDB mixes a row's last column in weakly, hence two hashes. #}
{% macro digest_of_inputs(code) %}
    {% set digest %}
        select md5(concat_ws(' ', 'code {{ local_md5(code) }}'
            {% for name in model.depends_on.nodes | sort %}
                , (
                    select concat(count(*), ':', sum(hash(hash(input_row))))
                    from {{ (graph.nodes.get(name) or graph.sources[name]).relation_name }} as input_row
                )
            {% endfor %}
        ))
    {% endset %}
    {{ return(run_query(digest)[0][0]) }}
{% endmacro %}
