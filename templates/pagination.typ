// Finds the page of an element by counting the ends of pages in one query.
//
// In each round of layout, Typst stores the result of each distinct query in a table that it
// never frees. `.page()`, `counter(page)` and measuring a grid query anew at each place, so one of
// them on every page makes a process grow by some 4 kB with each contract.

#let page-end = [#metadata(none)<page.end>]

// Returns the location, label and page of each element in `found`, and the number of pages.
#let counted(found) = {
  let (ends, places) = (0, ())
  for it in found {
    if it.label == <page.end> { ends += 1 } else { places.push((it.location(), it.label, ends + 1)) }
  }
  (places, ends)
}

// The same for the elements with these labels. Needs context; the first round finds nothing.
#let places-of(..labels) = {
  let (places, ends) = counted(query(selector(<page.end>).or(..labels)))
  if ends > 0 or places == () { return (places, ends) }
  // A project's layout has put something else into the foreground.
  (places.map(((at, name, _)) => (at, name, at.page())), counter(page).final().first())
}

// Draws `body(page, count)` anew on each page. Each use needs a label of its own.
#let on-each-page(name, body) = [#context {
  let ((places, count), own) = (places-of(name), here())
  for (at, _, page) in places {
    if at == own { body(page, count); break }
  }
}#name]
