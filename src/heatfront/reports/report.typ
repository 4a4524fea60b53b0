#let report = json("report.json")
#let (ink, muted, rule, accent) = (rgb("#1d2733"), rgb("#5b6875"), rgb("#d5dbe1"), rgb("#0b6e99"))

#set document(title: report.title, author: "heatfront")
#set text(font: "Libertinus Serif", size: 10.5pt, fill: ink, lang: "en", number-type: "lining")
#set par(leading: 0.6em)
#set page(
  paper: "a4",
  margin: (x: 20mm, top: 20mm, bottom: 22mm),
  footer: context text(8.5pt, muted)[
    #report.caveat #h(1fr) #report.made_with #h(1.5em) #counter(page).display("1 / 1", both: true)
  ],
)
#show heading: it => block(above: 1.5em, below: 0.7em, sticky: true, text(14pt, accent, it.body))
#let caption(words) = block(above: 1.2em, below: 0.6em, sticky: true, strong(words))

#let figures(items) = for row in items.chunks(4) {
  grid(
    columns: (1fr,) * 4,
    gutter: 6pt,
    fill: (x, _) => if x < row.len() { rgb("#f1f5f8") },
    inset: 8pt,
    ..row.map(item => [
      #text(9pt, muted, item.label) \
      #text(16pt, weight: "bold", item.value) #text(9pt, item.unit) \
      #text(8.5pt, muted, item.note)
    ]),
  )
}

// A sticky table keeps the notes below it on its page.
#let data-table(data, sticky) = block(breakable: data.rows.len() > 18, sticky: sticky and data.rows.len() <= 18, above: 1.2em, width: 100%, {
  if data.title != "" { caption(data.title) }
  let many = data.columns.len() > 8
  set text(if many { 8pt } else { 9.5pt }, number-width: "tabular")
  let spread = range(data.columns.len()).map(i => if not data.columns.at(i).numeric and data.columns.any(c => c.numeric) or many and i > 0 and data.columns.at(i).label.len() > 8 or data.columns.len() > 11 { auto } else { 1fr })
  let laid(columns) = table(
    columns: columns,
    align: data.columns.map(column => if column.numeric { right } else { left }),
    inset: (x: if many { 4pt } else { 5pt }, y: 3.2pt),
    stroke: (_, y) => (bottom: if y == 0 { 0.6pt + muted } else { 0.3pt + rule }),
    table.header(..data.columns.map(column => {
      strong(column.label)
      if column.unit != "" [\ #text(muted, column.unit)]
    })),
    ..data.rows.flatten(),
  )
  // In a crowded table, equal shares of the width would be too narrow for some columns.
  layout(room => {
    let snug = laid(data.columns.len())
    let is-crowded = data.columns.any(c => c.numeric) and measure(snug).width > 0.85 * room.width
    if data.columns.any(c => c.wraps) {
      let widest = data.columns.position(c => c.wraps)
      laid(data.columns.enumerate().map(((i, c)) => if i == widest { 2fr } else if c.wraps { 1fr } else { auto }))
    } else if is-crowded { snug } else { laid(spread) }
  })
})

#let drawn(chart) = block(breakable: false, {
  caption(chart.title)
  image(chart.file, width: 100%, alt: chart.title)
})

// In what is left of the page, and smaller if it must be. With too little left, it takes the next.
#let fitted(chart) = context {
  let rest = page.height - page.margin.bottom.length - here().position().y - 14mm
  layout(room => {
    let natural = measure(image(chart.file, width: room.width)).height
    let share = if rest < 0.6 * natural { 1 } else { calc.min(1, rest / natural) }
    block(breakable: false, above: 1.3em, {
      caption(chart.title)
      align(center, image(chart.file, width: share * room.width, alt: chart.title))
    })
  })
}

// Narrow charts stand in pairs.
#let charts(items) = {
  let rows = ()
  for chart in items {
    if not chart.wide and rows.len() > 0 and rows.last().len() == 1 and not rows.last().first().wide {
      rows.last().push(chart)
    } else {
      rows.push((chart,))
    }
  }
  for row in rows {
    let columns = if row.first().wide { (1fr,) } else { (1fr, 1fr) }
    block(above: 1.3em, grid(columns: columns, gutter: 14pt, ..row.map(drawn)))
  }
}

#text(21pt, weight: "bold", report.title)
#if report.subject != "" { block(above: 0.8em, text(12pt, muted, report.subject)) }
#line(length: 100%, stroke: 1pt + accent)

#for (index, part) in report.parts.enumerate() {
  heading(part.title)
  // The words that introduce a table stay on its page.
  block(sticky: part.tables.len() > 0, for line in part.lead { par(if index == 0 { text(11.5pt, line) } else { line }) })
  figures(part.figures)
  if index == 0 and report.warning_count > 0 {
    par(text(9.5pt, muted)[Read this together with the warnings near the end (#report.warning_count).])
  }
  if part.title == "Warnings" { list(..part.warnings) }
  if index == 0 and report.answer_fills_a_page {
    data-table(part.tables.first(), false)
    fitted(part.charts.first())
    continue
  }
  charts(part.charts)
  let few-notes = part.notes.len() in (1, 2, 3, 4)
  for (n, data) in part.tables.enumerate() { data-table(data, few-notes and n + 1 == part.tables.len()) }
  block(breakable: not few-notes, above: 0.7em, for note in part.notes { block(above: 0.6em, text(8.5pt, muted, note)) })
}
