// The top of a letter's first page. Positions are millimetres from the corner of the sheet.
#import "prose.typ": *

#let on-sheet(x, y, body) = place(
  top + left,
  dx: x * 1mm - margin.left,
  dy: y * 1mm - margin.top,
  body,
)

#let in-area(area, size, body) = on-sheet(
  area.x,
  area.y,
  fitted(area.width * 1mm, area.height * 1mm, size, par(body)),
)

#let draw-letter(it) = {
  set par(justify: false, leading: 0.2em)
  set text(hyphenate: false)
  for mark in it.marks {
    on-sheet(mark.x, mark.y, line(length: mark.width * 1mm, stroke: 0.4pt + grey))
  }
  in-area(it.areas.sender, 7pt, text(fill: grey, inlines(it.sender)))
  in-area(it.areas.recipient, body-size, inlines(it.recipient))

  let area = it.areas.details
  let details = block(width: area.width * 1mm, {
    set text(size: 8.5pt)
    grid(
      columns: (2fr, 3fr),
      column-gutter: 2mm,
      row-gutter: 0.55em,
      ..it.details.map(((name, value)) => (text(fill: grey, inlines(name)), inlines(value))).join(),
    )
  })
  on-sheet(area.x, area.y, details)
  context {
    let below-details = area.y * 1mm + measure(details).height + 8mm
    v(calc.max(it.areas.subject_y * 1mm, below-details) - margin.top - headings.at(1).above)
  }
  draw-heading(it.subject)
  v(8pt)
}
