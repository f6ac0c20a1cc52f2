// The layout of advice, plans and certificates.
#text(size: 15pt, weight: "bold", name(data.ship)) #h(1fr) #text(size: 11pt, data.title)

#text(size: 11pt, name(data.subject))

#verdict-box(data.headline, (), data.warnings)

#for it in data.parts {
  if "svg" in it { pictures((it.svg,), ttb) } else { section(it, wide: it.wide) }
}

#text(size: 7.5pt, "Methods: " + data.methods)

#if data.signers.len() > 0 { signatures(data.signers) }

#bay-plans()
