// Headings, paragraphs and the pieces of the first pages.
#import "inline.typ": *

#let anchored(body, anchor) = if anchor == none { body } else [#body#label(anchor)]

#let hanging(number, width, body, left: 0mm) = par(
  first-line-indent: (amount: left, all: true),
  hanging-indent: left + width,
  if number != none { box(width: width, number) } + body,
)

// The heading element holds the plain words, which become the bookmark.
#let draw-heading(it) = {
  let look = if it.compact and it.level > 1 { compact-heading } else { headings.at(it.level) }
  let body = inlines(it.content)
  set text(size: look.size, fill: look.fill, weight: "bold", hyphenate: false)
  show heading: set text(size: look.size)
  show heading: _ => block(above: look.above, below: look.below, sticky: true, {
    if it.number == none {
      body
    } else if it.level == 0 or it.compact {
      grid(columns: (auto, 1fr), column-gutter: 0.8em, it.number, body)
    } else {
      grid(columns: (gutter, 1fr), it.number, body)
    }
  })
  set par(justify: false)
  anchored(heading(level: it.depth, bookmarked: it.level < 3, it.bookmark), it.anchor)
}

// A paragraph stands in no block of its own: Typst then reuses its lines wherever it moves.
#let draw-paragraph(it) = {
  let (outer, inner) = if it.compact { (compact-gutter,) * 2 } else { (gutter, item-gutter) }
  let body = inlines(it.content)
  let left = if it.indented and (it.number == none or it.item) { outer } else { 0mm }
  let width = if it.number == none { 0mm } else if it.item { inner } else { outer }
  set text(fill: grey) if it.muted
  set text(size: small-size) if it.style == "small" and not it.compact
  set text(hyphenate: false) if it.style == "centered"
  set par(justify: false) if it.style == "centered"
  set align(center) if it.style == "centered"
  if it.anchor != none { anchored(metadata(none), it.anchor) }
  hanging(it.number, width, body, left: left)
}

#let draw-notice(it) = pad(left: if it.indented { gutter } else { 0mm }, block(
  width: 100%,
  inset: 3mm,
  stroke: 0.75pt + accent,
  breakable: it.long,
  it.paragraphs.map(draw-paragraph).join(),
))

#let draw-title(it) = {
  set align(center)
  set par(justify: false)
  set text(hyphenate: false)
  show title: set text(size: if it.cover { 26pt } else { 18pt }, fill: accent)
  show title: set block(below: 12pt)
  if it.cover { v(35mm) }
  title(inlines(it.title))
  if it.subtitle != () { par(text(size: 12pt, fill: grey, inlines(it.subtitle))) }
  v(if it.cover { 10mm } else { 2mm })
}

#let draw-parties(it) = for party in it.parties {
  set align(center)
  set par(justify: false, leading: 0.4em)
  set text(hyphenate: false)
  block(above: 14pt, below: 14pt, sticky: true, par(text(fill: grey, party.lead)))
  block(below: 14pt, par(inlines(party.lines)) + par(inlines(party.role)))
}

#let leader = box(width: 1fr, inset: (x: 1.5mm), line(
  length: 100%,
  stroke: (paint: grey, thickness: 0.6pt, dash: (0.6pt, 2.4pt)),
))

#let draw-contents(it) = {
  draw-heading(it.heading)
  set par(justify: false, spacing: 0.55em)
  set text(hyphenate: false)
  for entry in it.entries {
    let target = label(entry.anchor)
    let width = if entry.annex { 2 * gutter } else { gutter }
    if entry.first-annex { v(8pt) }
    par(hanging-indent: width, link(target, {
      box(width: width, entry.number)
      inlines(entry.title)
      leader
      context str(counter(page).at(target).first())
    }))
  }
  v(6pt)
}

#let draw-signatures(it) = block(breakable: it.long, for signer in it.signers {
  let caption(words) = text(size: small-size, fill: grey, words)
  let above-line(body) = block(width: 100%, stroke: (top: 0.5pt), inset: (top: 3pt), body)
  set par(justify: false, spacing: 0.4em)
  set text(size: table-size, hyphenate: false)
  block(breakable: false, inset: (top: 14mm), grid(
    columns: (2fr, 3fr),
    column-gutter: 12mm,
    above-line(par(caption("Ort, Datum"))),
    above-line({
      par(caption("Unterschrift " + signer.role))
      if signer.name != () { par(inlines(signer.name)) }
    }),
  ))
})
