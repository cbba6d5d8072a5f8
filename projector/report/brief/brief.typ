#let data = json("content.json")
#let blue = rgb("#0072B2")
#let muted = rgb("#555555")
#let tint = rgb("#EAF3F9")

#set document(title: data.name, author: data.author, date: none)
#set text(font: data.fonts, size: 9pt, lang: data.language, fill: rgb("#222222"), hyphenate: false)
#set par(leading: 0.6em, spacing: 0.9em)
#set list(spacing: 0.7em)
#set page(
  paper: "a4",
  margin: (x: 1.7cm, top: 1.6cm, bottom: 1.8cm),
  footer: context text(7pt, fill: muted)[#data.footer #h(1fr) #counter(page).display("1 / 1", both: true)],
)
#show heading: set text(11.5pt, fill: blue)
#show heading: set block(above: 1.4em, below: 0.7em)
// A word with no spaces may break anywhere, or it would run off the page.
#show regex("[^\s\u{200B}]{24,}"): word => word.text.clusters().join("\u{200B}")

// Typst takes a paragraph's direction from its settings, never from its letters.
#let shown(words, wrap: body => body) = if words.rtl {
  block(width: 100%, { set text(dir: rtl); set align(right); wrap(words.text) })
} else { wrap(words.text) }
#let note(body) = text(7.5pt, fill: muted, body)

#let draw(item, next, tallest) = {
  if item.kind == "paragraph" {
    if item.style == "answer" {
      block(fill: tint, stroke: (left: 3pt + blue), inset: 9pt, width: 100%, text(11pt, weight: "bold", shown(item.words)))
    } else if item.style == "lead" {
      text(10.5pt, shown(item.words, wrap: par))
    } else if item.style == "note" {
      shown(item.words, wrap: body => par(note(body)))
    } else {
      block(sticky: next != none and next.kind in ("table", "picture", "bullets"), shown(item.words, wrap: par))
    }
  } else if item.kind == "bullets" {
    list(..item.items.map(shown))
  } else if item.kind == "figures" {
    let lengths = item.items.map(((cell, _)) => calc.max(cell.text.clusters().len(), 8))
    let size = calc.min(16pt, 680pt / lengths.sum())
    block(above: 1.6em, below: 1.4em, grid(
      columns: lengths.map(length => length * 1fr),
      column-gutter: 8pt,
      row-gutter: 7pt,
      ..item.items.map(((cell, _)) => align(bottom, text(size, weight: "bold", fill: blue, shown(cell)))),
      ..item.items.map(((_, label)) => text(8pt, shown(label))),
    ))
  } else if item.kind == "picture" {
    block(breakable: false)[
      #layout(size => {
        let full = image(item.file, width: size.width, alt: item.description)
        if measure(full).height > tallest { image(item.file, height: tallest, alt: item.description) } else { full }
      })
      #note(shown(item.caption))
    ]
  } else {
    set text(8pt)
    let whole = table(
      columns: item.widths.map(share => share * 1fr),
      align: (x, y) => (if x == 0 { left } else { right }) + (if y == 0 { bottom } else { horizon }),
      inset: (left: 6pt, right: 1pt, y: 2.6pt),
      stroke: (_, y) => (bottom: if y == 0 { 0.8pt + blue } else { 0.3pt + luma(200) }),
      table.header(..item.headers.map(header => text(7.5pt, weight: "bold", shown(header)))),
      ..item.rows.flatten().map(shown),
    )
    block(sticky: next != none and next.at("style", default: none) == "note", layout(size => {
      block(breakable: measure(whole, width: size.width).height > 9cm, whole)
    }))
  }
}

#let sections(all, tallest: 12.5cm) = for section in all {
  if section.heading.text != "" { heading(shown(section.heading)) }
  for (n, item) in section.blocks.enumerate() {
    let drawn = draw(item, section.blocks.at(n + 1, default: none), tallest)
    if n < section.before_its_table { block(sticky: true, drawn) } else { drawn }
  }
}

#grid(
  columns: (1fr, auto),
  column-gutter: if data.has_logo { 14pt } else { 0pt },
  [
    #text(if data.name.len() > 90 { 13pt } else { 18pt }, weight: "bold", shown(data.title))
    #if data.byline.text != "" { shown(data.byline, wrap: body => par(text(fill: muted, body))) }
  ],
  if data.has_logo { box(width: 3.6cm, align(right, image("logo.png", height: 1.6cm, width: 3.6cm, fit: "contain", alt: data.logo_description))) },
)
#v(2pt)
// The chart takes the room that the words leave on page one.
#context {
  let words = measure(block(width: page.width - 3.4cm, sections(data.first_page, tallest: 1pt))).height
  let room = page.height - 2.1cm - here().position().y - words
  sections(data.first_page, tallest: calc.clamp(room.cm(), 5.5, 12.5) * 1cm)
}
#pagebreak()
#sections(data.later_pages.slice(0, data.closing_from))
// The closing sections stay together, so that the last page is never nearly empty.
#v(1.6em, weak: true)
#layout(size => {
  let closing = sections(data.later_pages.slice(data.closing_from))
  block(breakable: measure(block(width: size.width, closing)).height > 16cm, closing)
})
