#let soft = rgb("#59616a")
#let accent = rgb("#005f96")
#let alert = rgb("#a84600")
#let wash = rgb("#f3f4f6")
#let name = {{ title | quoted }}

#set document(title: name, date: none)
#set page(paper: "a4", margin: (x: 24mm, top: 24mm, bottom: 24mm))
#set text(font: ("Libertinus Serif", "DejaVu Sans"), size: 10.5pt, lang: "en")
#set par(justify: true, leading: 0.6em, spacing: 1em)
#show link: set text(fill: accent)
#show raw.where(block: true): set text(size: 8pt) // 88 columns fit, in a solution too
#show raw.where(block: true): set par(justify: false)
#show raw.where(block: true): it => block(
  // Code is shaded, and what it printed has a rule beside it.
  ..if it.lang == "text" { (stroke: (left: 1pt + luma(190))) } else { (fill: wash) },
  inset: (x: 5pt, y: 7pt), width: 100%, breakable: it.lines.len() > 25, it,
)
#show heading.where(level: 1): it => {
  if it.at("label", default: none) == <overview> {
    // The report's own title opens the first page.
    block(below: 0.9em, text(size: 23pt, name))
    block(below: 1.2em, line(length: 100%, stroke: 1.5pt + accent))
  } else {
    pagebreak(weak: true)
    block(below: 1em, par(justify: false, text(size: 19pt, hyphenate: false, it.body)))
  }
}
#show heading.where(level: 2): it => block(above: 1.6em, below: 0.8em, sticky: true, text(size: 13pt, it.body))
// A box stays on one page, unless it is long.
#let boxed(body, ..look) = context block(width: 100%, breakable: measure(body, width: 440pt).height > 320pt, ..look, body)
#show quote.where(block: true): it => boxed(fill: wash, stroke: (y: 0.5pt), inset: 9pt, above: 1.1em, below: 1.1em, {
  set block(spacing: 0.8em)
  it.body
})
#set math.mat(column-gap: 1.1em, row-gap: 0.45em)
#set table(stroke: none, inset: (x: 5pt, y: 3pt))
#show table: set par(justify: false)
#show table: set text(size: 9pt, number-width: "tabular", hyphenate: false)

#let horizontalrule = line(length: 100%, stroke: 0.5pt)
// The target may lie in something that only the web page shows.
#let refer(target, body) = context if query(target).len() == 1 { link(target, body) } else { body }
#let page-of(target) = context [, page #locate(target).page()]
#let chapter-number(number) = text(fill: accent, number) + h(0.6em)
#let caption(body) = { set text(size: 9pt); show link: set text(fill: black); body }

// Shrinks what would otherwise run into the margin.
#let fitted(body, least: none) = layout(room => {
  let width = if least == none { measure(body).width } else { least() }
  if width > room.width { scale(room.width / width * 100%, reflow: true, box(width: width, body)) } else { body }
})
#let picture(path, alt, ..size) = box(layout(room => {
  let width = size.named().at("width", default: auto)
  let shown = image(path, alt: alt, ..size)
  let room-left = if type(width) == ratio { 1 } else { calc.min(room.width / measure(shown).width, 620pt / measure(shown).height) }
  if room-left < 1 { image(path, alt: alt, width: measure(shown).width * room-left) } else { shown }
}))
#let displayed(body) = block(width: 100%, align(center, fitted(body)))
#let numbered(tag, body) = block(breakable: false, grid(
  columns: (1fr, auto), column-gutter: 8pt, align: (center + horizon, right + horizon),
  fitted(body), text(fill: soft, tag),
))
#let plate(picture, words) = block(breakable: false, above: 1.4em, below: 1.4em, { picture; v(-4pt); caption(words) })
// A long name, such as a column's in a user's table, may break every twelve letters.
#let long-word = regex("\\S{21,}")
#let wrappable(cell) = cell.replace(long-word, word => word.text.clusters().chunks(12).map(array.join).join("\u{200b}"))
#let sheet(header, rows, aligns, fills, words) = block(breakable: rows.len() > 22, above: 1.4em, below: 1.4em, width: 100%, {
  block(sticky: true, below: 0.7em, caption(words))
  let header = header.map(wrappable)
  let rows = rows.map(row => row.map(wrappable))
  let cells = table(
    fill: (x, y) => if y > 0 { fills.at(y - 1).at(x) },
    columns: header.len(), align: (x, y) => aligns.at(x) + if y == 0 { bottom } else { top },
    table.hline(stroke: 0.8pt), table.header(..header.map(strong), table.hline(stroke: 0.4pt)), ..rows.flatten(), table.hline(stroke: 0.8pt),
  )
  let widest(x) = calc.max(..(header, ..rows).map(row => row.at(x).split(regex("[ \u{200b}]"))).flatten().map(word => measure(text(size: 9pt, strong(word))).width))
  align(center, if rows.len() > 22 { cells } else { fitted(cells, least: () => range(header.len()).map(x => widest(x) + 10pt).sum()) })
})
// A table from Markdown or from HTML. It needs the width `least`, and is set smaller if the page is narrower.
#let free-table(columns, least, header, cells, words) = layout(room => boxed(above: 1.1em, below: 1.1em, {
  show table: set text(size: 9pt * calc.min(1, room.width / least))
  if words != [] { block(sticky: true, below: 0.7em, width: 100%, align(center, caption(words))) }
  align(center, table(
    columns: columns, align: left, inset: (x: 0.55em, y: 0.42em), table.hline(y: 0, stroke: 0.8pt),
    ..if header != () { (table.header(..header), table.hline(y: header.last().y + 1, stroke: 0.4pt)) },
    ..cells, table.hline(position: bottom, y: calc.max(..(header + cells).map(cell => cell.y + cell.rowspan - 1)), stroke: 0.8pt),
  ))
}))
#let ledger(claims) = block({
  show table: set text(size: 8pt)
  let colour(verdict) = if verdict in ("corrected", "differs", "mismatch") { alert } else { black }
  table(
    columns: (1.25fr, 0.9fr, 1.55fr, 72pt), inset: (x: 4pt, y: 2.2pt),
    table.header(table.hline(stroke: 0.8pt), ..("value", "published", "computed", "verdict").map(strong), table.hline(stroke: 0.4pt)),
    ..claims.map(((place, claim, note, lines)) => (
      table.header(level: 2, table.cell(colspan: 4, fill: wash, inset: (y: 3.5pt), [#place: #strong(claim + ".") #note])),
      ..lines.map(row => (
        row.label,
        row.published,
        [#row.computed #h(2pt) #text(fill: soft, row.detail)],
        text(fill: colour(row.verdict), row.verdict) + if row.target { text(fill: soft, " target") },
      )),
    )).flatten(),
    table.hline(stroke: 0.8pt),
  )
})
#let warning(body) = boxed(fill: rgb("#fdf6f0"), stroke: (left: 2pt + rgb("#d55e00")), inset: 9pt, text(size: 10pt, body))
#let erratum(title, body) = warning({
  block(sticky: true, strong[#text(fill: alert)[Correction.] #title])
  body
})
#let answers(body) = block(width: 100%, fill: rgb("#eef6fb"), stroke: (left: 2pt + accent), inset: 10pt, above: 1.2em, below: 1.2em, {
  set par(spacing: 0.85em)
  block(sticky: true, below: 0.9em, text(size: 12pt, strong[Answers]))
  body
})
// Words that were written for another run than this one.
#let as-written(body) = block(width: 100%, stroke: (left: 3pt + luma(190)), inset: (left: 9pt, y: 2pt), body)
#let solution(title, target, body) = {
  block(sticky: true, above: 1.3em, below: 0.7em, [#strong(title)#target])
  body
}
#let see-solution(target) = context block(above: 0.6em, width: 100%, align(right, {
  text(size: 8.5pt, link(target)[Solution on page #locate(target).page()])
}))
#let contents() = {
  pagebreak(weak: true)
  show outline.entry.where(level: 1): it => { v(0.4em); strong(it) }
  // Leave out the headings that every chapter has, and others that say little.
  let everywhere = regex("-(the-data|the-problem|what-to-take-away|exercises|references|published-claims|checking-(hw|lab|tut).*)$|^(audit-.*|methods|ledger|notation|versions)$")
  show outline.entry.where(level: 2): it => if not str(it.element.label).contains(everywhere) { it }
  show link: set text(fill: black)
  set par(justify: false, leading: 0.5em)
  text(size: 19pt, strong[Contents])
  set text(size: 9pt)
  columns(2, outline(title: none, depth: 2, indent: 1em))
}

#set page(numbering: "1", header: context {
  let opened = query(heading.where(level: 1)).filter(it => it.location().page() <= here().page())
  let under-way = opened != () and opened.last().location().page() < here().page()
  if under-way and opened.last().at("label", default: none) != <overview> {
    align(right, text(size: 9pt, fill: soft, opened.last().body))
  }
})

