// Inline content. Text arrives as strings, and a string is never read as markup.
#import "theme.typ": *
#import "stand-in.typ": *

// The glyphs are small, so they are enlarged without making the line higher.
#let checkbox(sign) = text(
  font: "DejaVu Sans Mono",
  size: 1.6em,
  weight: "regular",
  style: "normal",
  baseline: 0.05em,
  top-edge: 0.4em,
  bottom-edge: "baseline",
  sign,
)

#let blank-rule = 0.5pt + grey
#let blank(width) = box(width: width * 1mm, height: 1.15em, outset: (bottom: 1.5pt), stroke: (
  bottom: blank-rule,
))

// The symbols of the last font exist only upright.
#let italic(body) = {
  show regex("[" + letterhead.symbols + "]"): set text(style: "normal")
  text(style: "italic", body)
}

#let run(part) = {
  if type(part) == str { return part }
  if part == none { return linebreak() }
  if "checkbox" in part { return checkbox(part.checkbox) }
  if "blank" in part { return blank(part.blank) }
  // An empty box lets the line break within an overlong word, and adds no character.
  let body = part.pieces.join(box())
  if "value" in part { body = text(hyphenate: false, body) }
  if "bold" in part { body = text(weight: "bold", body) }
  if "italic" in part { body = italic(body) }
  if "subscript" in part { body = text(size: 0.7em, baseline: 0.2em, body) }
  if "struck" in part { body = strike(body) }
  if "target" in part { body = link-to(part.target, body) }
  body
}

#let inlines(parts) = [#parts.map(run).join()]

// Adds the spacing around a table, a formula or a frame. Only a long one may break across pages.
#let set-apart(it, body) = block(
  width: 100%,
  above: table-type.above,
  below: table-type.below,
  breakable: it.long,
  sticky: "keep" in it,
  inset: (left: if it.indented { gutter } else { 0mm }),
  body,
)

// The largest font size, from `size` down, in which `body` fits the area. Needs context.
#let fitting-size(width, height, size, body) = {
  let size = size
  while size > 0.5pt and measure(block(width: width, text(size: size, body))).height > height {
    size *= 0.95
  }
  size
}
