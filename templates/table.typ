// Tables, with horizontal rules only.
#import "inline.typ": *

#let sides = (left: left, center: center, right: right)

#let is-blank(content) = content.len() == 1 and type(content.first()) == dictionary and (
  "blank" in content.first()
)

// In a list of facts the rule below the row is the line to write on.
#let cell-body(content, has-head) = if not is-blank(content) { inlines(content) } else if has-head {
  box(width: 100%, height: 1em, stroke: (bottom: blank-rule))
}

#let row-cells(row, has-head) = {
  let look = (:)
  if "total" in row { look.stroke = (top: 0.75pt + black) }
  if "whole" in row { look.breakable = false }
  if "form" in row { look.inset = (top: cell-padding.y + 8pt) }
  row.cells.map(content => {
    let body = cell-body(content, has-head)
    if "total" in row { body = text(weight: "bold", [#body]) }
    if "muted" in row { body = text(fill: grey, [#body]) }
    table.cell(..look, body)
  })
}

#let head-cell(content) = table.cell(fill: tint, text(weight: "bold", inlines(content)))

#let draw-table(it) = set-apart(it, {
  let look = if it.compact { compact-type } else { table-type }
  let rows = it.rows
  let head = if it.head { (table.header(..rows.remove(0).cells.map(head-cell)),) }
  set text(size: look.size)
  set par(justify: false, leading: look.leading)
  table(
    columns: it.widths.map(width => width * 1fr),
    align: it.sides.map(side => sides.at(side)),
    stroke: (x: none, y: rule),
    ..head,
    ..rows.map(row => row-cells(row, it.head)).join(),
  )
})
