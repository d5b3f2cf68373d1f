#ledger((
{% for group in groups %}
  (refer(<{{ group.link }}>, {{ group.place | quoted }}), {{ group.claim | quoted }}, {{ group.note | quoted }}, (
{% for row in group.rows %}
    (
      label: {{ row.label | quoted }},
      published: {{ row.published | signed | quoted }},
      computed: {{ row.computed | signed | quoted }},
      detail: {{ row.detail | quoted }},
      verdict: {{ row.verdict | quoted }},
      target: {{ "true" if row.target else "false" }},
    ),
{% endfor %}
  )),
{% endfor %}
)) <{{ id }}>
