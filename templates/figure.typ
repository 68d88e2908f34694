// The step chart and enclosed pictures.
#import "theme.typ": *

#let chart-height = 34mm

// Positions are shares of the plot's width and height, from its bottom left corner.
#let draw-chart(it) = figure(alt: it.description, outlined: false, layout(area => {
  set text(size: small-size, hyphenate: false)
  let (width, top-room) = (area.width, 5mm)
  let base = top-room + chart-height
  let at(x, y) = (x * width, base - y * chart-height)
  let ends = it.points.slice(1).map(point => point.x) + (1,)
  let corners = it.points.zip(ends).map(((p, end)) => (at(p.x, p.y), at(end, p.y))).join()
  let steps = (curve.move(corners.first()), ..corners.slice(1).map(curve.line))
  let put(x, y, body) = place(top + left, dx: x, dy: y, body)
  block(width: width, height: base + 6mm, breakable: false, {
    let floor = (curve.line(at(1, 0)), curve.line(at(0, 0)), curve.close(mode: "straight"))
    put(0mm, 0mm, curve(fill: tint, ..steps, ..floor))
    put(0mm, 0mm, curve(stroke: 1.2pt + accent, ..steps))
    put(0mm, base, line(length: width, stroke: 0.5pt + grey))
    for point in it.points.filter(point => point.labelled) {
      let (x, y) = at(point.x, point.y)
      put(x, y, line(angle: 90deg, length: base - y + 1mm, stroke: rule))
      put(x - 0.6mm, y - 0.6mm, circle(radius: 0.6mm, fill: accent))
      put(x, base - point.label-y * chart-height - 4.2mm, point.value)
      put(x, base + 2mm, text(fill: grey, point.day))
    }
  })
}))

#let least-picture-height = 90mm

// A low picture stands among the text. A high one takes the rest of its page.
#let draw-picture(it) = {
  let (width, height) = (it.width * 1mm, it.height * 1mm)
  let drawn = layout(area => {
    let factor = calc.min(1, area.width / width, area.height / height)
    align(center, image(picture-bytes(it.file), width: width * factor, alt: it.description))
  })
  if height <= least-picture-height { return block(width: 100%, breakable: false, drawn) }
  block(height: least-picture-height, breakable: false, below: 0pt)
  v(-least-picture-height)
  block(width: 100%, height: 1fr, above: 0pt, drawn)
  pagebreak(weak: true)
}
