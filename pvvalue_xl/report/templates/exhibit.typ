// The market exhibit. `exhibit.py` gives its content.

#import "style.typ": *
#show: pages

#if d.subject.len() > 0 { facts(d.subject) }

= Finding
#if d.premium != none {
  block(width: 100%, fill: navy, inset: 1em, {
    set text(fill: white)
    [#text(2.2em, weight: "bold", d.premium.figure) #h(0.5em) #d.premium.words]
    par(d.headline)
  })
} else {
  block(width: 100%, fill: cream, inset: 1em, stroke: (left: 3pt + amber), {
    text(1.7em, weight: "bold", fill: amber)[Not supported]
    par(strong(d.headline))
    list(..d.reasons)
    [These sales cannot measure what solar adds. That is not a finding that it adds nothing.]
  })
}

#if d.indication.len() > 0 {
  heading[The subject's system]
  grid(columns: (1fr,) * 3, column-gutter: 0.8em, inset: 0.7em, fill: mist, ..d.indication.map(
    ((name, figure, note)) => {
      strong(name)
      block(spacing: 0.6em, text(1.4em, weight: "bold", fill: navy, figure))
      small(note)
    },
  ))
}

= Placebos: solar beside cheap extras, as a check
#d.placebos
#if d.intervals.len() > 0 {
  let drawn = (d.intervals.map(row => row.dollars), 0, d.cost_new).flatten().filter(x => x != none)
  let (least, most) = (calc.min(..drawn), calc.max(..drawn))
  let x(amount) = 2% + (amount - least) / calc.max(1, most - least) * 96%
  let dashed = (paint: amber, thickness: 0.9pt, dash: "densely-dashed")
  let rule(amount, stroke) = place(horizon, dx: x(amount), line(angle: 90deg, length: 1.4em, stroke: stroke))
  table(
    columns: (auto, auto, auto, auto, 1fr),
    align: (left, right, right, right, left),
    inset: (x: 0.5em, y: 0.36em),
    fill: (_, y) => if y > 0 { (solar: mist, unsupported: cream).at(d.intervals.at(y - 1).kind, default: none) },
    table.header(..("Feature", "Sales", "Estimate", "90% interval", "").map(head)),
    ..d.intervals.map(row => {
      let paint = (solar: navy, unsupported: amber, placebo: grey).at(row.kind)
      let (middle, low, high) = row.dollars.map(x)
      let mark = block(width: 100%, height: 0.68em, {
        rule(0, 0.7pt + black)
        if d.cost_new != none { rule(d.cost_new, dashed) }
        whisker(low, high, paint)
        let fill = if row.kind == "unsupported" { white } else { paint }
        place(horizon, dx: middle - 0.25em, circle(radius: 0.25em, fill: fill, stroke: paint))
      })
      (row.cells.map(cell => if row.kind == "solar" { strong(cell) } else { cell }), mark)
    }).flatten(),
  )
  align(right, {
    key(line(angle: 90deg, length: 0.75em, stroke: 0.7pt), "No premium")
    if d.cost_new != none {
      h(1.2em)
      key(line(angle: 90deg, length: 0.75em, stroke: dashed), "A typical system's cost new, " + dollars(d.cost_new))
    }
  })
  if d.for_the_record != "" { small(d.for_the_record) }
}

#if d.spread != none {
  heading(d.spread.title)
  let bars = d.spread.bars
  paired-bars(
    "Share of each group's sales",
    d.spread.groups,
    bars.map(bar => (bar.label, ..bar.percents)),
    mark => str(calc.round(mark)) + "%",
  )
}

#if d.verify.len() > 0 {
  heading[Still to be verified]
  cautions(d.verify)
}

= The sales, and the method
#d.source

#d.method #d.typical_system

#context if d.spread != none and here().page() == 1 { pagebreak() }

= The most alike pairs
#d.pairs_note
#if d.pairs.len() > 0 {
  set text(0.88em)
  table(
    columns: (auto, auto, 1fr, ..(auto,) * 6),
    align: (x, _) => if x < 4 { left } else { right },
    inset: (x: 0.45em, y: 0.24em),
    stroke: (_, y) => if calc.rem(y, 3) == 0 { (bottom: hair) },
    table.header(..("", "", "Listing", "Closed", "Sq ft", "Beds/baths", "Age", "Net price", "Premium").map(head)),
    ..d.pairs.enumerate(start: 1).map(((number, pair)) => (
      (strong(str(number)), "Solar", pair.solar, []),
      ([], "Without", pair.other, []),
      ([], table.cell(colspan: 6, text(fill: grey, pair.adjusted)), pair.adjusted_price, strong(pair.premium)),
    )).flatten(),
  )
}

= Notes and limits
#list(..d.notes, d.limits)
#text(0.82em, fill: grey, d.made_by)
