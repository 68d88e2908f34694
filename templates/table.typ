// Tables, with horizontal rules only.
#import "inline.typ": *

#let sides = (left: left, center: center, right: right)

#let row-cells(row) = row.cells.map(content => {
  let body = inlines(content)
  if row.total { body = text(weight: "bold", body) }
  if row.muted { body = text(fill: grey, body) }
  let sum-rule = if row.total { (stroke: (top: 0.75pt + black)) }
  table.cell(breakable: row.long, ..sum-rule, body)
})

#let head-cell(content) = table.cell(fill: tint, text(weight: "bold", inlines(content)))

#let draw-table(it) = block(
  above: 10pt,
  below: 12pt,
  breakable: it.long,
  inset: (left: if it.indented { gutter } else { 0mm }),
  {
    set text(size: if it.compact { compact-size } else { table-size })
    set par(justify: false, leading: 0.28em)
    table(
      columns: it.columns.map(column => column.weight * 1fr),
      align: it.columns.map(column => sides.at(column.align)),
      inset: (x: 1.8mm, y: 1.5mm),
      stroke: (x: none, y: rule),
      ..if it.head != none { (table.header(..it.head.map(head-cell)),) },
      ..it.rows.map(row-cells).join(),
    )
  },
)
