// The page and the parts that every PDF shares. pdf.py supplies every word and picture as data.
#let data = json(bytes(sys.inputs.data))
#let colours = (pass: rgb("#146c2e"), fail: rgb("#b3201a"), incomplete: rgb("#875200"))
#let colour = colours.at(data.verdict, default: black)
#let faint = rgb("#555555")
#let rule = 0.4pt + rgb("#bbbbbb")

#set document(title: data.ship + ": " + data.subject)
#set text(font: ("DejaVu Sans", "WenQuanYi Micro Hei"), size: 8pt, ligatures: false, hyphenate: false)
#set par(spacing: 0.7em)
#show heading: it => block(above: 1.5em, below: 0.6em, sticky: true, text(size: 10pt, it.body))

// A long word may break anywhere, so that it cannot run over the figures beside it.
#let name(words) = {
  show regex("\S{24,}"): word => word.text.clusters().map(box).join()
  words
}

#set page(
  paper: "a4",
  flipped: data.landscape,
  margin: (x: 15mm, top: 22mm, bottom: 22mm),
  header: text(size: 7pt, {
    grid(
      columns: (1fr, auto, auto),
      column-gutter: 1em,
      align: bottom,
      name(data.ship + " · " + data.subject),
      text(fill: colours.fail, weight: "bold", data.seal_broken),
      text(fill: colour, weight: "bold", data.verdict_words),
    )
    line(length: 100%, stroke: rule)
  }),
  footer: context text(size: 7pt, {
    line(length: 100%, stroke: rule)
    data.basis
    h(1fr)
    [page #counter(page).display() of #counter(page).final().first()]
    linebreak()
    text(fill: faint, data.notice)
  }),
)

#let cell(words, side, bold) = {
  let failed = words.starts-with("✗")
  set text(weight: "bold") if bold or failed
  set text(fill: colours.fail) if failed
  if side == "r" { box(words) } else { name(words) }
}

// A short table stays on one page.
#let section(it, wide: 0) = if it.rows.len() > 0 { block(above: if data.landscape { 1.1em } else { 1.8em }, breakable: it.rows.len() > 16, {
  let sides = it.align.clusters()
  let plain = it.header.len() == 0
  if it.title != "" { heading(it.title) }
  set text(size: 7pt) if sides.len() > 8
  table(
    columns: if plain and sides.len() == 2 { (auto, 1fr) } else if plain { sides.map(_ => 1fr) } else { range(sides.len()).map(at => if at in (wide,).flatten() { 1fr } else { auto }) },
    align: sides.map(side => if side == "r" { right } else { left }),
    inset: (x: 4pt, y: 2.8pt),
    stroke: (x, y) => (bottom: rule, left: if data.landscape and x > 0 { rule }),
    ..if not plain { (table.header(..it.header.map(words => table.cell(fill: luma(232), strong(words)))),) },
    ..it.rows.enumerate().map(((at, row)) => row.zip(sides).map(pair => cell(..pair, at in it.totals))).flatten(),
  )
  if it.note != "" { text(size: 7pt, fill: faint, it.note) }
}) }

#let pictures(sources, dir) = if sources.len() > 0 {
  block(above: 1.2em, breakable: false, stack(dir: dir, spacing: if dir == ltr { 9pt } else { 2pt }, ..sources.map(
    source => image(bytes(source), format: "svg"),
  )))
}

#let verdict-box(headline, others, warnings) = block(width: 100%, inset: 8pt, above: 1em, stroke: 1.5pt + colour, {
  if data.verdict_words != "" { text(size: 14pt, weight: "bold", fill: colour, data.verdict_words) + h(1em) }
  text(size: if data.verdict_words == "" { 12pt } else { 9pt }, name(headline))
  for words in others { par(name(words)) }
  for words in warnings { par(text(fill: if words.starts-with("✗") { colours.fail } else { colours.incomplete }, name("! " + words))) }
})

#let signatures(labels) = block(breakable: false, {
  v(if data.landscape { 20pt } else { 34pt })
  grid(
    columns: labels.map(_ => 1fr) + (0.7fr,),
    column-gutter: 18pt,
    stroke: (top: 0.6pt),
    inset: (top: 4pt),
    ..labels.map(name), [Date and place],
  )
})

#let bay-plans() = if data.bay_plans.len() > 0 {
  pagebreak()
  heading[Bay plans]
  text(size: 7pt, fill: faint, data.bay_note)
  for it in data.bay_plans { pictures((it,), ttb) }
}
