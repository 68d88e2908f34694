// The first pages of a contract: title, parties and contents.
#import "prose.typ": *
#import "pagination.typ": places-of

#let draw-title(it) = {
  set align(center)
  set par(justify: false)
  set text(hyphenate: false, kerning: true)
  show title: set text(size: if it.cover { 26pt } else { 18pt }, fill: accent)
  show title: set block(below: 10pt)
  v(if it.cover { 35mm } else { 5mm })
  title(inlines(it.title))
  if it.subtitle != () { par(text(size: 12pt, fill: grey, inlines(it.subtitle))) }
  v(if it.cover { 10mm } else { 2mm })
}

#let form-lines(labels) = grid(
  columns: (auto, 95mm),
  column-gutter: 2mm,
  rows: 7mm,
  align: left + bottom,
  ..labels.map(words => (inlines(words), blank(95))).join(),
)

#let draw-parties(it) = for party in it.parties {
  set align(center)
  set par(justify: false, leading: 0.4em, spacing: 0.9em)
  set text(hyphenate: false)
  block(above: 12pt, below: 12pt, sticky: true, par(text(fill: grey, party.lead)))
  block(below: 16pt, sticky: "keep" in it, {
    if "labels" in party { form-lines(party.labels) } else { par(inlines(party.lines)) }
    par(inlines(party.role))
  })
}

#let leader = box(width: 1fr, inset: (x: 1.5mm), line(
  length: 100%,
  stroke: (paint: grey, thickness: 0.6pt, dash: (0.6pt, 2.4pt)),
))

#let contents-entry(entry, page) = {
  let width = if entry.annex { calc.max(2 * gutter, entry.annex-gutter * 1mm) } else { gutter }
  if entry.first-annex { v(6pt) }
  par(hanging-indent: width, link-to(entry.anchor, {
    box(width: width, entry.number)
    inlines(entry.title)
    leader
    str(page)
  }))
}

#let draw-contents(it) = {
  draw-heading(it.heading)
  set par(justify: false, spacing: 0.5em)
  set text(hyphenate: false)
  context {
    let (places, _) = places-of(..it.entries.map(entry => label(entry.anchor)))
    let pages = places.map(((_, name, page)) => (str(name), page)).to-dict()
    for entry in it.entries { contents-entry(entry, pages.at(entry.anchor, default: 1)) }
  }
  v(6pt)
}
