// What every page has: logo, running title, footer columns and page number.
#import "inline.typ": *

#let text-width = 210mm - margin.left - margin.right

// Customer data is looked up, not passed in. So the page setup is the same in all documents,
// and Typst reuses the lines that it has already set.
#let furniture() = query(<furniture>).first().value

#let header = {
  set par(justify: false)
  set text(fill: grey, hyphenate: false)
  let area = letterhead.logo-area
  let (top-end, height) = (area.y * 1mm, area.height * 1mm)
  if letterhead.logo != none {
    let factor = calc.min(area.width / letterhead.logo.width, area.height / letterhead.logo.height)
    let width = letterhead.logo.width * factor * 1mm
    place(top + right, dy: top-end, image(picture-bytes(letterhead.logo.file), width: width))
  }
  let width = area.x * 1mm - margin.left - 5mm
  context if here().page() > 1 {
    let words = fitted(width, height, small-size, inlines(furniture().running-title))
    place(top + left, dy: top-end, block(height: height, align(horizon, words)))
  }
}

#let footer = {
  set par(justify: false, leading: 0.22em)
  set text(size: 7pt, fill: grey, hyphenate: false)
  let columns = letterhead.footer
  if letterhead.stationery == none {
    place(top, dy: 4mm, line(length: 100%, stroke: rule))
  }
  let lines = grid(columns: (1fr,) * columns.len(), column-gutter: 4mm, ..columns.map(inlines))
  let lines = fitted(text-width, 13mm, 7pt, lines)
  let number = context {
    let total = counter(page).final().first() + furniture().pages-after
    "Seite " + str(counter(page).get().first()) + " von " + str(total)
  }
  place(top, dy: 5.5mm, stack(..if columns != () { (lines, 1mm) }, block(
    width: 100%,
    align(right, number),
  )))
}

#let stationery = {
  let sheet = letterhead.stationery
  if sheet != none and sheet.file != none {
    image(picture-bytes(sheet.file), width: 100%, height: 100%, fit: "contain")
  }
}

#let pages(body) = {
  set page(
    paper: "a4",
    margin: margin,
    header: header,
    footer: footer,
    footer-descent: 0pt,
    background: stationery,
  )
  set columns(gutter: 6mm)
  set text(font: fonts, fallback: false, size: body-size, lang: "de", region: "de")
  set text(top-edge: 0.8em, bottom-edge: -0.2em, hyphenate: true, overhang: false)
  set text(ligatures: false, costs: (hyphenation: 150%))
  set par(justify: true, leading: leading, spacing: paragraph-gap)
  body
}
