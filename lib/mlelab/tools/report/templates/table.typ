#sheet(
  ({% for name in header %}{{ name | quoted }}, {% endfor %}),
  ({% for row in rows %}({% for cell in row %}{{ cell | quoted }}, {% endfor %}), {% endfor %}),
  ({% for right in numeric %}{{ "right" if right else "left" }}, {% endfor %}),
  ({% for row in fills %}({% for fill in row %}{{ "rgb(%s)" % (fill | quoted) if fill else "none" }}, {% endfor %}), {% endfor %}),
)
