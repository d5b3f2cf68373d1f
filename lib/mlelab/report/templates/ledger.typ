#ledger((
{% for group in groups %}
  (link(<{{ group.target }}>, {{ group.place | quoted }}), {{ group.claim | quoted }}, {{ group.note | quoted }}, (
{% for row in group.rows %}
    ({% for cell in [row.label, row.published | signed, row.computed | signed, row.detail, row.verdict] %}{{ cell | quoted }}, {% endfor %}),
{% endfor %}
  )),
{% endfor %}
)) <{{ id }}>
