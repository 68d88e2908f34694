// Tables, with horizontal rules only.
#import "inline.typ": *

#let sides = (left: left, center: center, right: right)

// A cell of `none` is to be filled in.
#let line-to-write-on = box(width: 100%, height: 1em, stroke: (bottom: blank-rule))

#let row-cells(row) = {
  let look = (:)
  if "total" in row { look.stroke = (top: 0.75pt + black) }
  if "whole" in row { look.breakable = false }
  if "form" in row { look += (inset: (top: 1.2em), align: bottom) }
  for content in row.cells {
    let body = if content != none { inlines(content) } else { line-to-write-on }
    if "total" in row { body = text(weight: "bold", [#body]) }
    if "muted" in row { body = text(fill: grey, [#body]) }
    (table.cell(..look, body),)
  }
}

#let head-cell(content) = table.cell(fill: tint, text(weight: "bold", inlines(content)))

#let draw-table(it) = set-apart(it, {
  let look = if it.compact { compact-type } else { table-type }
  set text(size: look.size)
  set par(justify: false, leading: look.leading)
  table(
    columns: it.widths.map(width => width * 1fr),
    align: it.sides.map(side => sides.at(side)),
    stroke: (x: none, y: rule),
    ..if it.head != none { (table.header(..it.head.map(head-cell)),) },
    ..it.rows.map(row-cells).join(),
  )
})
