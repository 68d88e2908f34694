// The top of a letter's first page. Positions are millimetres from the corner of the sheet.
#import "prose.typ": *

#let on-sheet(x, y, body) = place(
  top + left,
  dx: x * 1mm - margin.left,
  dy: y * 1mm - margin.top,
  body,
)

// Type becomes up to 30 % smaller before a line of the address is broken.
#let in-area(area, size, body) = on-sheet(area.x, area.y, context {
  let (width, needed) = (area.width * 1mm, measure(text(size: size, body)).width + 1pt)
  fitted(width, area.height * 1mm, size * calc.clamp(width / needed, 0.7, 1), par(body))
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
  let details = block(width: area.width * 1mm, text(size: 8.5pt, grid(
    columns: (auto, auto),
    column-gutter: 2mm,
    row-gutter: 0.55em,
    ..cells.join(),
  )))
  on-sheet(area.x, area.y, details)
  context {
    let below-details = area.y * 1mm + measure(details).height + 8mm
    let subject = calc.max(it.areas.subject_y * 1mm, below-details)
    // The subject line follows as a heading.
    let above-heading = (headings.at(1).above.em * headings.at(1).size).to-absolute()
    block(height: subject - margin.top - above-heading, below: 0pt)
  }
}
