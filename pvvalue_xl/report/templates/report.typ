// The appraisal's report. `appraisal.py` gives its content.

#import "style.typ": *
#show: pages

#let section(name) = heading(d.headings.at(name))

#facts(d.subject)

#section("conclusion")
#grid(
  columns: (1fr, 1fr),
  column-gutter: 0.8em,
  inset: 0.9em,
  fill: (x, _) => if x == 0 and d.concluded != none { navy } else { mist },
  ..d.conclusion.enumerate().map(((at, each)) => {
    let is-lead = at == 0 and d.concluded != none
    set text(fill: white) if is-lead
    strong(each.label)
    block(above: 0.7em, below: 0.8em, text(2.2em, weight: "bold", fill: if is-lead { white } else { navy }, each.figure))
    text(0.94em, each.words)
  }),
)

#section("approaches")
#{
  let drawn = d.approaches.map(each => (each.dollars, each.range)).flatten() + (d.concluded,)
  let most = calc.max(1, ..drawn.filter(each => each != none)) * 1.03
  let x(amount) = calc.max(0, amount) / most * 100%
  let dashed = (paint: amber, thickness: 1pt, dash: "densely-dashed")
  grid(
    columns: (10.5em, 1fr),
    column-gutter: 1em,
    row-gutter: 0.9em,
    ..d.approaches.map(each => (
      {
        strong(each.label)
        block(above: 0.55em, if each.dollars == none { text(fill: grey, each.figure) } else {
          [#text(1.3em, weight: "bold", fill: navy, each.figure) #h(0.2em) #text(0.82em, fill: grey, box(each.per_watt))]
        })
      },
      {
        if each.dollars != none {
          block(width: 100%, height: 1.05em, below: 0.5em, fill: mist, {
            place(rect(width: x(each.dollars), height: 100%, fill: sky))
            if each.range != none { whisker(..each.range.map(x), navy) }
            if d.concluded != none {
              place(horizon, dx: x(d.concluded), line(angle: 90deg, length: 1.5em, stroke: dashed))
            }
          })
        }
        text(0.94em, each.words)
      },
    )).flatten(),
  )
  align(right, {
    key(box(width: 1.4em, height: 0.6em, whisker(0em, 1.4em, navy)), "Range")
    if d.concluded != none {
      h(1.2em)
      key(line(angle: 90deg, length: 0.75em, stroke: dashed), d.conclusion.first().label)
    }
  })
}

#section("beside")
#table(
  columns: (auto, auto, 1fr),
  align: (left, right, left),
  inset: (x, _) => (left: if x == 0 { 0pt } else { 0.7em }, right: 0pt, y: 0.4em),
  ..d.beside.map(each => (strong(each.label), text(fill: navy, strong(each.figure)), text(0.94em, each.words))).flatten(),
)

#section("terms")
#d.terms

#section("verify")
#if d.verify.len() == 0 { d.nothing_to_verify } else { cautions(d.verify) }

#section("conditions")
#block(breakable: d.conditions.len() > 5, list(..d.conditions))

#if d.pairs.len() > 0 {
  section("pairs")
  table(
    columns: (1fr, ..(auto,) * 4),
    align: (x, _) => if x == 0 { left } else { right },
    inset: (x: 0.7em, y: 0.36em),
    table.header([], ..d.pair_columns.map(head)),
    ..d.pairs.flatten(),
  )
}

#section("system")
#block(breakable: false, text(0.94em, table(
  columns: (auto, auto, 1fr, auto, auto, auto),
  align: (left, right, left, left, right, right),
  inset: (x: 0.45em, y: 0.36em),
  table.header([], ..d.array_columns.map(head)),
  ..d.arrays.flatten(),
)))

#section("method")
#d.method

#let years = d.schedule.years
#if years.len() > 0 {
  paired-bars(
    "Savings in each year, less costs",
    ("In that year", "Present value"),
    years.map(year => (year.cells.first(), year.savings - year.costs, year.present)),
    dollars,
  )

  let half = if years.len() > 6 { calc.ceil(years.len() / 2) } else { years.len() }
  block(breakable: false, {
    set text(0.9em)
    grid(columns: (1fr, 1fr), column-gutter: 1.8em, ..years.chunks(half).map(part => table(
      columns: (auto, ..(1fr,) * 6),
      align: right + bottom,
      inset: (x: 0.25em, y: 0.3em),
      table.header(..("Year", "kWh", "Price", "Savings", "Costs", "Factor", "Present value").map(head)),
      ..part.map(year => year.cells).flatten(),
    )))
    grid(
      columns: (1fr, auto),
      column-gutter: 2em,
      small[
        Savings are kWh times the price, less any solar fee, and a last part of a year counts in
        proportion. Present value is savings less costs, times the factor. Figures are rounded.
        #if d.schedule.is_negative [A sum below zero gives a value of \$0.]
      ],
      text(1.11em, fill: navy, strong[Sum of the present values: #d.schedule.total]),
    )
  })

  section("sensitivity")
  block(breakable: false, text(0.94em, table(
    columns: (1fr,) * 6,
    align: (x, _) => if x == 0 { left + bottom } else { right },
    inset: (x: 0.7em, y: 0.3em),
    fill: (x, y) => if (x, y) == (3, 4) { mist },
    table.header(
      table.cell(rowspan: 2, head(d.sensitivity.down)),
      table.cell(colspan: 5, align: center, stroke: none, head(d.sensitivity.across)),
      ..d.sensitivity.growths.map(head),
    ),
    ..d.sensitivity.rows.enumerate().map(((y, row)) => row.enumerate().map(((x, cell)) => {
      if x == 0 { head(cell) } else if (x, y) == (3, 2) { strong(cell) } else { cell }
    })).flatten(),
  )))
}

#section("sources")
#table(
  columns: (auto, auto, 1fr, auto),
  align: (left, right, left, left),
  inset: (x, _) => (left: if x == 0 { 0pt } else { 0.9em }, right: 0pt, y: 0.34em),
  table.header(..("Input", "Used", "Source", "As of").map(head)),
  ..d.sources.map(((name, value, ..source)) => (name, value, source.map(small))).flatten(),
)

#if d.notes.len() > 0 {
  section("notes")
  list(..d.notes)
}

#section("assumptions")
#text(0.94em, enum(..d.assumptions))

#section("evidence")
// So that the signature never stands alone on a page.
#block(sticky: d.commentary == "", text(0.94em, {
  list(..d.evidence.map(((study, found)) => [#found #text(fill: grey)[(#study)]]))
}))

#if d.commentary != "" {
  section("commentary")
  for line in d.commentary.split(regex("[\r\n]+")) { par(line) }
}

#block(breakable: false, above: 2.6em, {
  grid(
    columns: (3fr, 3fr, 1.2fr),
    column-gutter: 1.5em,
    align: bottom,
    inset: (y: 0.4em),
    stroke: (_, y) => if y == 0 { (bottom: 0.6pt) },
    d.appraiser, [], [],
    ..d.signature.map(small),
  )
  text(0.82em, fill: grey, d.made_by)
})
