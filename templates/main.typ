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
  page-break: _ => pagebreak(weak: true),
)

// Typst remembers the result by the argument, and so decodes only the blocks that are new.
#let draw(encoded) = {
  let it = decoded(encoded)
  drawers.at(it.kind)(it)
}

#let draw-part(part) = {
  let blocks = load(part.file).map(draw)
  if part.front-side != none { blocks.at(0) += destination(part.front-side) }
  pagebreak(weak: true)
  if part.setting == "columns" {
    // Unlike those of a page, these columns are set only once for all documents.
    blocks.first()
    columns(2, blocks.slice(1).join(default: []))
  } else if part.setting == "dense" {
    dense(blocks.join())
  } else if part.setting == "airy" {
    // The first two blocks of a letter are its opening and its subject.
    blocks.insert(2, v(8pt))
    airy(blocks.join())
  } else {
    blocks.join()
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
