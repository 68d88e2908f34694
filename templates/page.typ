// What every page has: logo, running title, footer columns and page number.
#import "inline.typ": *
#import "pagination.typ": on-each-page, page-end

#let text-width = 210mm - margin.left - margin.right

// Customer data is looked up, not passed in. So the page setup is the same in all documents,
// and Typst reuses the lines that it has already set.
#let running() = query(<running.title>).first().value

#let logo-area = shared.logo
#let (columns-top, columns-height) = (5mm, 11mm)

#let marginal(size, body) = {
  set par(justify: false, leading: 0.22em)
  text(size: size, fill: grey, hyphenate: false, body)
}

#let running-title = on-each-page(<page.head>, (page, _) => if page > 1 {
  let it = running()
  place(top + left, dy: logo-area.y * 1mm, block(
    width: logo-area.x * 1mm - margin.left - 5mm,
    height: logo-area.height * 1mm,
    align(horizon, marginal(8pt * it.scale, inlines(it.content))),
  ))
})

#let page-number = on-each-page(<page.foot>, (page, count) => {
  let words = "Seite " + str(page) + " von " + str(count)
  v(columns-top + if letterhead.footer == () { 0mm } else { columns-height })
  align(right, marginal(7pt, words))
})

#let picture-within(it, width, height) = {
  let factor = calc.min(width / it.width, height / it.height) * 1mm
  picture(it.count, it.width * factor, it.height * factor)
}

// Measured column by column: measuring the grid would query each cell on each page.
#let footer-columns(cells) = context {
  let gap = 4mm
  let width = (text-width + gap) / calc.max(cells.len(), 1) - gap
  let size = calc.min(7pt, ..cells.map(cell => fitting-size(width, columns-height, 7pt, cell)))
  let lines = grid(columns: (1fr,) * cells.len(), column-gutter: gap, align: left + top, ..cells)
  block(width: text-width, text(size: size, lines))
}

// These are the same on every page. Kept apart from the page number, they are laid out only once.
#let logo-and-columns = {
  let (logo, footer) = (letterhead.logo, letterhead.footer)
  if logo != none {
    let drawn = picture-within(logo, logo-area.width, logo-area.height)
    place(top + right, dx: -margin.right, dy: logo-area.y * 1mm, drawn)
  }
  let below-text(dy, body) = place(top + left, dx: margin.left, dy: 100% - margin.bottom + dy, body)
  below-text(columns-top - 1.5mm, line(length: text-width, stroke: rule))
  below-text(columns-top, marginal(7pt, footer-columns(footer.map(inlines))))
}

#let stationery = if letterhead.stationery != none {
  picture-within(letterhead.stationery, shared.page-width, shared.page-height)
}

#let pages(body) = {
  set page(
    paper: "a4",
    margin: margin,
    header: running-title,
    footer: page-number,
    footer-descent: 0pt,
    background: if letterhead.stationery == none { logo-and-columns } else { stationery },
    foreground: page-end,
  )
  set columns(gutter: 6mm)
  set text(font: fonts, fallback: false, size: body-size, lang: "de", region: "de")
  set text(top-edge: 0.8em, bottom-edge: -0.2em, hyphenate: true, overhang: false)
  // As in Word, only headings are kerned. It saves a fifth of the time that a line takes.
  set text(ligatures: false, kerning: false, costs: (hyphenation: 150%))
  set par(justify: true, leading: body-type.leading, spacing: body-type.below)
  set table(inset: cell-padding)
  body
}
