// Headings, paragraphs, notices and the lines to sign on.
#import "inline.typ": *

// The factors by which Typst itself enlarges a heading of each depth.
#let own-heading-scale = (1.4, 1.2, 1)

// The heading element holds the plain words, which become the bookmark.
#let draw-heading(it) = {
  let look = if it.compact and it.level > 1 { compact-heading } else { headings.at(it.level) }
  let body = inlines(it.content)
  let size = look.size / own-heading-scale.at(it.depth - 1)
  show heading: set text(size: size, fill: heading-colours.at(it.level), hyphenate: false)
  show heading: set text(kerning: true)
  show heading: set par(justify: false, leading: look.leading)
  show heading: _ => {
    let numbered = it.number != none
    let hangs = numbered and it.level > 0 and not it.compact
    let below = if "airy" in it { 1.4em } else { look.below }
    block(above: look.above, below: below, sticky: true, inset: (left: gutter * int(hangs)), {
      if hangs { h(-gutter) + box(width: gutter, it.number) }
      if numbered and not hangs { it.number + " " + h(0.5em) }
      body
    })
  }
  let element = heading(level: it.depth, bookmarked: it.level < 3, it.bookmark)
  if it.anchor == none { element } else [#element#label(it.anchor)]
}

// A paragraph stands in no block of its own: Typst then reuses its lines wherever it moves.
#let draw-paragraph(it) = {
  let (outer, inner) = if "compact" in it { (compact-gutter,) * 2 } else { (gutter, item-gutter) }
  let left = if "indented" in it { outer } else { 0mm }
  let width = if "number" not in it { 0mm } else if "item" in it { inner } else { outer }
  let look = if "compact" in it { compact-type } else if "small" in it { small-type }
  set text(size: look.size) if look != none
  set par(leading: look.leading, spacing: look.below) if look != none
  set text(fill: grey) if "muted" in it
  set text(hyphenate: false) if "centered" in it
  set par(justify: false) if "centered" in it
  set align(center) if "centered" in it
  let body = {
    if "anchor" in it { destination(it.anchor) }
    par(
      first-line-indent: (amount: left, all: true),
      hanging-indent: left + width,
      if "number" in it { box(width: width, it.number) } + inlines(it.content),
    )
  }
  let (keep, whole) = ("keep" in it, "whole" in it)
  if keep or whole { block(width: 100%, sticky: keep, breakable: not whole, body) } else { body }
}

#let draw-notice(it) = set-apart(it, block(
  width: 100%,
  inset: notice-padding,
  stroke: 0.75pt + accent,
  it.paragraphs.map(draw-paragraph).join(),
))

#let draw-signatures(it) = block(breakable: it.long, for signer in it.signers {
  let caption(words) = text(size: 0.94em, fill: grey, words)
  let above-line(body) = block(width: 100%, stroke: (top: 0.5pt), inset: (top: 3pt), body)
  set par(justify: false, spacing: 0.35em)
  set text(size: table-type.size, hyphenate: false)
  block(breakable: false, inset: (top: 13mm), grid(
    columns: (2fr, 3fr),
    column-gutter: 12mm,
    above-line(par(caption("Ort, Datum"))),
    above-line({
      par(caption("Unterschrift " + signer.role))
      if signer.name != () { par(inlines(signer.name)) }
    }),
  ))
})
