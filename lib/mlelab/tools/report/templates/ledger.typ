#ledger((
{% for group in groups %}
  (link(<{{ group.target }}>, {{ group.place | quoted }}), {{ group.claim | quoted }}, {{ group.note | quoted }}, (
{% for run in group.runs %}
{% set row = run[0] %}
{% set cells = [run | span] if run[1:] else [row.label, row.published | signed, row.computed | signed, row.detail] %}
    (({% for cell in cells %}{{ cell | quoted }}, {% endfor %}), {{ row.verdict | quoted }}, {{ "true" if row.target else "false" }}),
{% endfor %}
  )),
{% endfor %}
), {{ footnote | quoted }}) <{{ id }}>
