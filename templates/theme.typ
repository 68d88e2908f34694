// Fonts, colours and spacing. A project changes its look with a copy of this file.

// A data file is one line comment, which Typst skips at once instead of parsing it as markup.
// Tabs divide it into JSON values.
#let load(name) = read(name).slice(2).split("\t").filter(value => value != "")
#let decoded(value) = json(bytes(value))

#let letterhead = decoded(load("letterhead.json").first())
// The dimensions shared with the Word file.
#let shared = letterhead.geometry

#let fonts = letterhead.fonts
#let accent = rgb(letterhead.colour)
#let tint = accent.lighten(90%)
#let grey = rgb("6B6B6B")
#let rule = 0.5pt + rgb("BFBFBF")

#let margin = (
  left: shared.margin-left * 1mm,
  right: shared.margin-right * 1mm,
  top: shared.margin-top * 1mm,
  bottom: shared.margin-bottom * 1mm,
)
#let gutter = shared.gutter * 1mm
#let item-gutter = shared.item-gutter * 1mm
#let compact-gutter = shared.compact-gutter * 1mm
#let cell-padding = (x: shared.cell-padding * 1mm, y: shared.cell-padding-above * 1mm)
#let notice-padding = shared.notice-padding * 1mm

#let body-size = shared.body.size * 1pt

// Converts a text style from points to em. `size` is relative to the body, all else to `size`.
// A line is 1 em high, and the leading makes up its pitch.
#let kind-of-type((size, pitch, above, below)) = (
  size: size / shared.body.size * 1em,
  leading: (pitch - size) / size * 1em,
  above: (pitch - size + above) / size * 1em,
  below: (pitch - size + below) / size * 1em,
)
#let body-type = kind-of-type(shared.body)
#let small-type = kind-of-type(shared.small)
#let table-type = kind-of-type(shared.table)
#let compact-type = kind-of-type(shared.compact)
#let compact-heading = kind-of-type(shared.compact-heading)
// The heading styles by level. The first is for the title of an annex.
#let headings = shared.headings.map(kind-of-type)
#let heading-colours = (accent, accent, black, black)

// Wider spacing, for a letter whose page has the room.
#let airy(body) = {
  set par(spacing: 1.2em)
  body
}

// Tighter text, for an annex or a letter that would spill a few lines onto another page.
#let dense(body) = {
  set text(size: 0.94em)
  set par(leading: 0.2em, spacing: 0.55em)
  set table(inset: (x: cell-padding.x, y: 0.7 * cell-padding.y))
  body
}
