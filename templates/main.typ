// Draws document.json, block by block.
#import "prose.typ": *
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

#let draw(it) = {
  let body = drawers.at(it.kind)(it)
  if "keep" in it { block(width: 100%, sticky: true, body) } else { body }
}

#let draw-annex(annex) = {
  pagebreak(weak: true)
  set page(columns: 2) if annex.compact
  // The pages of an enclosed PDF are put in later, but they count.
  let skipped = annex.pages-before
  if skipped > 0 { counter(page).update(number => number + skipped) }
  if annex.compact {
    place(top, scope: "parent", float: true, clearance: 14pt, draw(annex.heading))
    set text(size: compact-size)
    set par(leading: 0.2em, spacing: 0.55em)
    annex.blocks.map(draw).join()
  } else {
    draw(annex.heading)
    annex.blocks.map(draw).join()
  }
}

#let data = load("document.json")

#pages({
  // In a scope of its own, the title is no part of the body's styles.
  {
    set document(title: data.title, author: data.author)
    [#metadata(data.furniture)<furniture>]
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
  data.blocks.map(draw).join()
  data.annexes.map(draw-annex).join()
})
