// Formulas: names and numbers in the text font, bars and brackets from the math font.
#import "inline.typ": *

#let word(body) = box(text(
  font: fonts,
  weight: "regular",
  top-edge: "cap-height",
  bottom-edge: "baseline",
  body,
))

#let operator(sign) = {
  let class = if sign == ";" { "punctuation" } else if sign in "=≈" { "relation" } else { "binary" }
  math.class(class, word(sign))
}

// Shrinks a part that no line break can divide until it fits the width `room`.
#let within(room, body) = {
  if room == none { return body }
  let whole = math.equation(math.display(body))
  let width = measure(whole).width
  if width <= room { return body }
  box(scale(room / width * 100%, reflow: true, pdf.artifact(box(width: width + 1pt, whole))))
}

#let parts(row, room) = {
  let drawn = row.map(part => if "sign" in part {
    operator(part.sign)
  } else if "content" in part {
    math.lr($(#parts(part.content, room))$.body)
  } else if "numerator" in part {
    within(room, math.frac(parts(part.numerator, room), parts(part.denominator, room)))
  } else if "text" in part {
    within(room, word(part.text))
  } else if part.subscript != "" {
    within(room, math.attach(word(part.name), br: word(part.subscript)))
  } else {
    within(room, word(part.name))
  })
  [#drawn.join()]
}

#let draw-formula(it) = set-apart(it, context {
  set par(justify: false, leading: 0.9em, spacing: 0.9em)
  show math.equation: set text(top-edge: "bounds", bottom-edge: "bounds")
  // Further rows begin below the first equals sign.
  let first = it.rows.first().parts
  let signs = first.map(part => "sign" in part) + (true,)
  let left-side = first.slice(0, signs.position(sign => sign))
  let step = measure(math.equation(parts(left-side, none))).width
  let step = calc.min(step + 0.28 * text.size, it.most_step * 1mm)
  for (index, row) in it.rows.enumerate() {
    let continues = index > 0 and "sign" in row.parts.first()
    par(
      first-line-indent: (amount: if continues { step } else { 0pt }, all: true),
      hanging-indent: step + 1.2em,
      math.equation(alt: row.alt, math.display(parts(row.parts, if row.wide { it.room * 1mm }))),
    )
  }
})
