// The top of a letter's first page. Positions are millimetres from the corner of the sheet.
#import "prose.typ": *

#let on-sheet(x, y, body) = place(
  top + left,
  dx: x * 1mm - margin.left,
  dy: y * 1mm - margin.top,
  body,
)

// Reduces the font size a little if that saves breaking a line. Needs context.
#let unbroken-size(width, size, body) = {
  let factor = width / (measure(text(size: size, body)).width + 1pt)
  if factor < 0.85 { size } else { size * calc.min(factor, 1) }
}

#let in-area(area, size, body) = on-sheet(area.x, area.y, context {
  let width = area.width * 1mm
  let size = fitting-size(width, area.height * 1mm, unbroken-size(width, size, body), body)
  block(width: width, text(size: size, par(body)))
})

#let draw-letter(it) = {
  set par(justify: false, leading: 0.2em)
  set text(hyphenate: false)
  for mark in it.marks {
    on-sheet(mark.x, mark.y, line(length: mark.width * 1mm, stroke: 0.4pt + grey))
  }
  in-area(it.areas.sender, 7pt, text(fill: grey, inlines(it.sender)))
  in-area(it.areas.recipient, 10pt, inlines(it.recipient))

  let area = it.areas.details
  let cells = it.details.map(((name, value)) => (text(fill: grey, inlines(name)), inlines(value)))
  let rows = grid(columns: (auto, auto), column-gutter: 0.7em, row-gutter: 0.55em, ..cells.join())
  context {
    let width = area.width * 1mm
    let details = block(width: width, text(size: unbroken-size(width, 8.5pt, rows), rows))
    on-sheet(area.x, area.y, details)
    let below-details = area.y * 1mm + measure(details).height + 8mm
    let subject = calc.max(it.areas.subject_y * 1mm, below-details)
    // The subject line follows as a heading.
    let above-heading = (headings.at(1).above.em * headings.at(1).size).to-absolute()
    block(height: subject - margin.top - above-heading, below: 0pt)
  }
}
