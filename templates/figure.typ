// The step chart and enclosed pictures.
#import "inline.typ": *

#let draw-chart(it) = {
  let (plot, corners, axis, labels) = it.shape
  let outline(points, ..paint) = {
    let (first, ..others) = points.map(((x, y)) => (x * 1mm, (plot.y + y) * 1mm))
    place(top + left, curve(..paint, curve.move(first), ..others.map(curve.line)))
  }
  let centred(area, body) = place(top + left, dx: area.x * 1mm, dy: area.y * 1mm, box(
    width: area.width * 1mm,
    height: area.height * 1mm,
    align(center + horizon, body),
  ))
  set text(size: small-type.size, hyphenate: false)
  set par(justify: false)
  show figure: set block(above: 1em, below: 1.2em, sticky: "keep" in it)
  figure(alt: it.description, outlined: false, block(width: 100%, height: it.height * 1mm, {
    outline(corners + axis, fill: tint)
    outline(axis, stroke: rule)
    outline(corners, stroke: 1.5pt + accent)
    for (point, value, day) in labels {
      centred(value, point.value_label)
      centred(day, text(fill: grey, point.day_label))
    }
  }))
}

#let least-picture-height = 90mm

// A short picture flows with the text. A tall one takes the rest of its page.
#let draw-picture(it) = {
  let (width, height) = (it.width * 1mm, it.height * 1mm)
  let drawn = layout(area => {
    let factor = calc.min(1, area.width / width, area.height / height)
    align(center, picture(it.count, width * factor, height * factor, alt: it.description))
  })
  if height <= least-picture-height { return block(width: 100%, breakable: false, drawn) }
  block(height: least-picture-height, breakable: false, below: 0pt)
  v(-least-picture-height)
  block(width: 100%, height: 1fr, above: 0pt, drawn)
  colbreak(weak: true)
}
