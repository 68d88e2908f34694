// Placeholders for pictures, enclosed pages and link targets, replaced after Typst has finished.
// The writer recognises a placeholder by its size, so this file is best left as it is.

#let picture(count, width, height, alt: none) = image(
  bytes((255,) * count),
  format: (encoding: "luma8", width: count, height: 1),
  width: width,
  height: height,
  fit: "stretch",
  alt: alt,
)

#let enclosed-page(count) = page(
  width: 10pt,
  height: (10000 + count) * 1pt,
  margin: 0pt,
  header: none,
  footer: none,
  background: none,
  [],
)

#let link-to(anchor, body) = link("#" + anchor, body)

// Only a heading with a label becomes a named destination. This one is neither seen nor read out.
#let destination(anchor) = pdf.artifact({
  show heading: none
  [#heading(outlined: false, bookmarked: false, anchor)#label(anchor)]
})
