// Type, colours and distances. A project changes its look with a copy of this file.

// A data file is one line comment, which Typst skips at once instead of parsing it as markup.
#let load(name) = json(read(name, encoding: none).slice(2))
#let picture-bytes(name) = load(name).map(chunk => bytes(json(bytes(chunk)))).join()

#let letterhead = load("letterhead.json")
#let margin = letterhead.margin.pairs().map(((side, width)) => (side, width * 1mm)).to-dict()

#let fonts = letterhead.fonts
#let accent = rgb(letterhead.colour)
#let tint = accent.lighten(90%)
#let grey = rgb("6B6B6B")
#let rule = 0.5pt + rgb("BFBFBF")

#let body-size = 10pt
#let small-size = 8pt
#let table-size = 9pt
#let compact-size = 7.5pt

// A line is 1 em high, so the line pitch is 1 em and the leading.
#let leading = 0.3em
#let paragraph-gap = 0.9em
#let gutter = 11mm
#let item-gutter = 7mm
#let compact-gutter = 5.5mm

// Size, colour, and the space above and below. Level 0 is the title of an annex.
#let headings = (
  (size: 14pt, fill: accent, above: 0pt, below: 14pt),
  (size: 11.5pt, fill: accent, above: 19pt, below: 9pt),
  (size: 10.5pt, fill: black, above: 15pt, below: 8pt),
  (size: 10pt, fill: black, above: 12pt, below: 6pt),
)
#let compact-heading = (size: 8pt, fill: black, above: 8pt, below: 4pt)
