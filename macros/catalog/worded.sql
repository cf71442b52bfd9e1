{#
  Declared words as a SQL expression. In text, {min(year)} or {gap:.2f} is filled in, and a null
  there drops the text. A list joins its texts. A mapping gives the text of its first true condition.
#}
{% macro worded(words) -%}
    {% if words is none -%}
        cast(null as varchar)
    {%- elif words is mapping -%}
        case
            {% for condition, text in words.items() -%}
                when {{ 'true' if condition == 'otherwise' else condition }} then {{ worded(text) }}
            {% endfor -%}
        end
    {%- elif words is string -%}
        {% set field = "\\{(.*?)(:\\.\\df)?\\}" -%}
        format(
            '{{ modules.re.sub(field, "{\\2}", words) | replace("'", "''") }}'
            {%- for value, _ in modules.re.findall(field, words) %}, {{ value }}{% endfor %}
        )
    {%- else -%}
        concat_ws(' '{% for text in words %}, {{ worded(text) }}{% endfor %})
    {%- endif %}
{%- endmacro %}
