// What the report and the exhibit share. Every text in `d` is a string, and is never evaluated.

#let d = json(bytes(sys.inputs.content))
#let navy = rgb("#1f3864")
#let sky = rgb("#9db7dd")
#let mist = rgb("#eef2f9")
#let amber = rgb("#a85b00")
#let cream = rgb("#fdf4e3")
#let grey = luma(85)
#let hair = 0.4pt + luma(205)

#let small(body) = text(0.9em, fill: grey, body)


#let pages(body) = {
  set document(title: d.title, date: none)
  set text(
    font: "Libertinus Serif",
    size: float(sys.inputs.size) * 1pt,
    lang: "en",
    hyphenate: false,
    ligatures: false,
    number-width: "tabular",
  )
  set par(leading: 0.5em, spacing: 0.7em)
  set list(marker: text(navy, sym.bullet), spacing: 0.6em, tight: false)
  set enum(spacing: 0.6em, tight: false)
  set table(stroke: (_, _) => (bottom: hair), inset: (x: 0.4em, y: 0.36em))
  set page(paper: "us-letter", margin: (x: 0.7in, top: 0.62in, bottom: 0.75in), footer: context {
    small[#d.footer #h(1fr) Page #counter(page).display() of #counter(page).final().first()]
  })
  show title: set text(19pt, fill: navy)
  show title: set block(below: 0.5em)
  show heading: it => block(
    sticky: true,
    width: 100%,
    above: 1.35em,
    below: 0.7em,
    stroke: (bottom: 0.7pt + navy),
    inset: (bottom: 0.35em),
    text(float(sys.inputs.size) * 1.16pt, fill: navy, it.body),
  )
  // A word as wide as a column may break anywhere, so that it cannot run off the page.
  show regex("\\S{28,}"): word => word.text.clusters().map(box).join()
  title()
  small(d.caveat)
  body
}

// Pairs of a label and a text, in two columns.
#let facts(pairs) = block(above: 1.1em, grid(
  columns: (auto, 1fr) * 2,
  column-gutter: (0.8em, 1.5em, 0.8em),
  row-gutter: 0.6em,
  ..pairs.map(((name, value)) => (text(fill: grey, name), value)).flatten(),
))

#let head(body) = text(0.9em, weight: "bold", fill: navy, body)

#let thousands(number) = {
  let digits = str(calc.abs(int(calc.round(number)))).clusters().rev()
  digits.chunks(3).map(array.join).join(",").rev()
}
#let dollars(number) = if number < 0 { "−$" } else { "$" } + thousands(number)

// Round numbers that span these two, in about so many steps.
#let ticks(least, most, steps) = {
  let rough = calc.max(most - least, 1) / steps
  let power = calc.pow(10.0, calc.floor(calc.log(rough)))
  let step = power * (1, 2, 5, 10).find(each => each * power >= rough)
  let first = calc.floor(least / step)
  range(first, calc.max(first + 1, calc.ceil(most / step)) + 1).map(each => each * step)
}

// A line between two lengths, with a stop at each end.
#let whisker(from, to, paint) = {
  place(horizon, dx: from, line(length: to - from, stroke: 0.9pt + paint))
  for end in (from, to) {
    place(horizon, dx: end, line(angle: 90deg, length: 0.6em, stroke: 0.9pt + paint))
  }
}

#let key(mark, words) = box[#box(mark) #h(0.15em) #small(words)]
#let swatch(paint) = rect(width: 0.7em, height: 0.6em, fill: paint)

#let cautions(items) = block(width: 100%, fill: cream, inset: 0.7em, stroke: (left: 2pt + amber), {
  show regex("\\$[0-9,]*[0-9] (less|more)|about \\$[0-9,]*[0-9]"): strong
  set list(marker: text(amber, sym.bullet))
  list(..items)
})

// Two series, side by side. Each row is a label and its two amounts.
#let paired-bars(name, series, rows, shown) = {
  let amounts = rows.map(row => row.slice(1)).flatten()
  let marks = ticks(calc.min(0, ..amounts), calc.max(0, ..amounts), 5)
  let (tall, wide) = (9em, 100% / calc.max(10, rows.len()))
  let y(amount) = (marks.last() - amount) / (marks.last() - marks.first()) * tall
  let bar(at, amount, paint) = place(dx: at * wide, dy: y(calc.max(0, amount)), {
    rect(width: wide * 0.38, height: calc.abs((y(amount) - y(0)).em) * 1em, fill: paint)
  })
  block(breakable: false, above: 1.1em, below: 1em, {
    [#head(name) #h(1fr) #key(swatch(sky), series.at(0)) #h(1.2em) #key(swatch(navy), series.at(1))]
    pad(left: 4.2em, top: 0.3em, bottom: 1.2em, block(width: 100%, height: tall, {
      for mark in marks {
        place(dy: y(mark), line(length: 100%, stroke: if mark == 0 { 0.6pt + grey } else { hair }))
        place(dx: -5.5em, dy: y(mark) - 0.3em, box(width: 5em, align(right, small(shown(mark)))))
      }
      for (at, (label, first, second)) in rows.enumerate() {
        bar(at + 0.12, first, sky)
        bar(at + 0.5, second, navy)
        place(dx: at * wide, dy: tall + 0.4em, box(width: wide, align(center, small(label))))
      }
    }))
  })
}
