// Draws document.json, part by part and block by block.
#import "prose.typ": *
#import "opening.typ": draw-contents, draw-parties, draw-title
#import "page.typ": pages
#import "table.typ": draw-table
#import "formula.typ": draw-formula
#import "figure.typ": draw-chart, draw-picture
#import "letter.typ": draw-letter

#let drawers = (
  heading: draw-heading,
  paragraph: draw-paragraph,
  notice: draw-notice,
  table: draw-table,
  formula: draw-formula,
  title: draw-title,
  parties: draw-parties,
  contents: draw-contents,
  signatures: draw-signatures,
  chart: draw-chart,
  picture: draw-picture,
  letter: draw-letter,
  page-break: it => if it.compact { colbreak(weak: true) } else { pagebreak(weak: true) },
)

#let settings = (usual: body => body, dense: dense, airy: airy)

// Typst caches the result by the argument, and so decodes only the blocks that are new.
#let draw(encoded) = {
  let it = decoded(encoded)
  drawers.at(it.kind)(it)
}

// Typst lays a document out twice, the second time knowing the page numbers. The content of a
// block is then reused whole. Page breaks and the contents come between "null"s, outside any block.
#let draw-passage(blocks) = if blocks.len() < 2 { blocks.map(draw).join() } else {
  block(width: 100%, above: headings.at(1).above, blocks.map(draw).join())
}

#let draw-part(part) = {
  let blocks = load(part.file)
  pagebreak(weak: true)
  if part.front-side != none { destination(part.front-side) }
  if part.setting == "columns" {
    draw(blocks.first())
    columns(2, [#blocks.slice(1).map(draw).join()])
  } else {
    settings.at(part.setting)(blocks.split("null").map(draw-passage).join())
  }
  part.enclosed.map(enclosed-page).join()
}

#let data = decoded(load("document.json").first())

#pages({
  // In a scope of its own, the title is no part of the body's styles.
  {
    set document(title: data.title, author: data.author)
    [#metadata(data.running-title)<running.title>]
  }
  if data.record != none {
    pdf.attach(
      "/vertragsakte.json",
      bytes(data.record),
      relationship: "data",
      mime-type: "application/json",
      description: "Vertragsakte",
    )
  }
  data.parts.map(draw-part).join()
})
