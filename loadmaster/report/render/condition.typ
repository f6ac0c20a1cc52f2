// The layout of the loading report.
#let about = data.identity

#text(size: 15pt, weight: "bold", name(about.Ship)) #h(1fr) #text(size: 11pt)[Loading report]

#text(size: 11pt, name(about.Condition))

#about.at("Service, zone and water") · condition checksum #about.at("Condition checksum") · #(
  unsigned: [not signed],
  signed: strong[signed],
  cancelled: text(fill: colours.fail, strong[SIGNATURE CANCELLED]),
).at(data.signature)

#if data.seal_broken == "" [Ship data: #name(about.at("Ship data"))]

#verdict-box(data.reason, if data.not_passed.len() > 1 { data.not_passed } else { () }, data.warnings)

#pictures(data.drawing, ttb)

#grid(columns: (1.5fr, 1fr), column-gutter: 14pt, inset: (top: 6pt), section(data.tables.floating), section(data.tables.stability))

#section(data.tables.checks, wide: 1)
#section(data.tables.check_notes)
#section(data.tables.weights)
#section(data.tables.tanks)
#section(data.tables.gauge_readings, wide: 4)
#section(data.tables.oil_quantities)
#for it in data.containers { section(it, wide: it.wide) }

#block(above: 1.8em, breakable: false, {
  section(data.tables.righting_levers)
  pictures(data.stability_plots, ltr)
})

#section(data.tables.damage_cases, wide: 1)

#for it in data.margins { section(it) }

#section(data.tables.strength)
#pictures(data.strength_plots, ltr)
#pictures(data.load_plot, ttb)
#section(data.tables.torsion)
#pictures(data.torsion_plot, ttb)
#section(data.tables.assumptions)

#block(above: 1.8em, breakable: false, {
  for it in data.departure { section(it + (title: "Departure check: " + if it.title == "GM" { "GM" } else { lower(it.title) })) }
  signatures(("Officer: " + data.signers.at(0), "Master: " + data.signers.at(1)))
})

#bay-plans()

#if data.annex.len() > 0 {
  pagebreak()
  text(size: 13pt, weight: "bold")[Annex: calculation steps]
  for it in data.annex { section(it, wide: it.wide) }
}
