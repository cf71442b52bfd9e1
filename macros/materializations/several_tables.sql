{# For a Python model that returns a dict of Arrow tables. The macro `unpack` reads one of them. #}
{% materialization several_tables, adapter='duckdb', supported_languages=['python'] %}
    {% call statement('main', language='python', auto_begin=false) -%}
{{ compiled_code }}

def materialize(tables, connection):
    from cohortspan.warehouse.projections import store
    store(tables, connection, {{ this.schema | tojson }}, {{ this.identifier | tojson }})
    {%- endcall %}
    {{ return({'relations': [this.incorporate(type='table')]}) }}
{% endmaterialization %}
