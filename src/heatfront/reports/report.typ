#let report = json("report.json")
#let (ink, muted, rule, accent) = (rgb("#1d2733"), rgb("#5b6875"), rgb("#d5dbe1"), rgb("#0b6e99"))

// Sizes are in em, so that the first page can be set smaller as a whole.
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
// An amount stays on one line with its unit.
#show regex("[+−]?[\d,.]+ (kWh?|MWh?|GWh|m²|m³|%|€/MWh|€/t)"): box
#let caption(words) = block(above: 1.2em, below: 0.6em, sticky: true, strong(words))
#let small(words) = block(above: 0.6em, text(0.81em, muted, words))

#let figures(items) = for row in items.chunks(4) {
  grid(
    columns: (1fr,) * 4,
    gutter: 6pt,
    fill: (x, _) => if x < row.len() { rgb("#f1f5f8") },
    inset: 0.76em,
    ..row.map(item => [
      #text(0.86em, muted, item.label) \
      #text(1.52em, weight: "bold", item.value) #text(0.86em, item.unit) \
      #text(0.81em, muted, item.note)
    ]),
  )
}

// Each row is a topic, and what there is to say about it.
#let findings(data) = block(above: 1.2em, text(0.95em, table(
  columns: (auto, 1fr),
  inset: (x: 5pt, y: 0.42em),
  stroke: (_, y) => (bottom: 0.3pt + rule, top: if y == 0 { 0.6pt + muted }),
  ..data.rows.map(((topic, words)) => {
    let lines = words.split("\n")
    (text(accent, strong(topic)), if lines.len() > 1 { list(..lines) } else { words })
  }).flatten(),
)))

// Figures are not split over pages unless they must be. A sticky table keeps its notes with it.
#let data-table(data, sticky) = {
  if data.of_topics { return findings(data) }
  let has-figures = data.columns.any(c => c.numeric)
  let has-headings = data.columns.any(c => c.label != "")
  let wraps = data.columns.any(c => c.wraps)
  let is-long = data.rows.len() * calc.ceil(data.columns.len() / 14) > if has-figures and not wraps { 40 } else if has-figures { 14 } else { 26 }
  block(breakable: is-long, sticky: sticky and not is-long, above: 1.2em, width: 100%, {
    if data.title != "" { caption(data.title) }
    let many = data.columns.len() > 8
    set text(if many { 0.76em } else { 0.9em }, number-width: "tabular")
    let spread = data.columns.enumerate().map(((i, c)) => {
      let is-wide = many and i > 0 and c.label.len() > 8
      if not c.numeric and has-figures or is-wide or data.columns.len() > 11 { auto } else { 1fr }
    })
    let laid(columns, data: data) = table(
      columns: columns,
      align: data.columns.map(column => if column.numeric { right } else { left }),
      inset: (x: if many { 4pt } else { 5pt }, y: 0.35em),
      stroke: (_, y) => (bottom: if y == 0 and has-headings { 0.6pt + muted } else { 0.3pt + rule }),
      ..if has-headings {
        (table.header(..data.columns.map(column => {
          strong(column.label)
          if column.unit != "" [\ #text(muted, column.unit)]
        })),)
      },
      ..data.rows.flatten(),
    )
    // In a crowded table, equal shares of the width would be too narrow for some columns.
    layout(room => {
      let snug = laid(data.columns.len())
      if wraps {
        let widest = data.columns.position(c => c.wraps)
        let share((i, c)) = if i == widest { 2fr } else if c.wraps { 1fr } else { auto }
        laid(data.columns.enumerate().map(share))
      } else if data.columns.len() > 8 and measure(snug).width > 1.2 * room.width {
        // Too wide for the page, it is set in parts that each repeat its first column.
        let count = calc.ceil(measure(snug).width / (0.85 * room.width))
        let rest = range(1, data.columns.len())
        for picks in rest.chunks(calc.ceil(rest.len() / count)) {
          let of(cells) = (0, ..picks).map(i => cells.at(i))
          let part = (columns: of(data.columns), rows: data.rows.map(of))
          block(below: 1.2em, laid(picks.len() + 1, data: part))
        }
      } else if has-figures and measure(snug).width > 0.85 * room.width {
        snug
      } else { laid(spread) }
    })
  })
}

#let drawn(chart) = block(breakable: false, {
  caption(chart.title)
  image(chart.file, width: 100%, alt: chart.title)
})

#let rest-of-page() = page.height - page.margin.bottom.length - here().position().y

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

#let warning-hint = if report.warning_count > 0 {
  let count = report.warning_count
  [Read this together with the #if count == 1 [warning] else [#count warnings] near the end.]
}

// The answer is set in the largest size at which it fits its page. Its chart follows where it can.
#let first-page(part) = {
  heading(part.title)
  let words(size) = {
    set text(size)
    for line in part.lead { par(text(1.05em, line)) }
    figures(part.figures)
    for data in part.tables { data-table(data, false) }
    small((..part.notes, warning-hint).join(" "))
  }
  let (chart,) = part.charts
  context {
    let height(content) = measure(content, width: 170mm).height
    let room = rest-of-page() - 5mm
    let all(size) = words(size) + block(above: 1.3em, drawn(chart))
    let with-chart = (10.5pt, 10pt).find(size => height(all(size)) <= room)
    let alone = (10.5pt, 10pt, 9.5pt, 9pt, 8.5pt).find(size => height(words(size)) <= room)
    if with-chart != none {
      all(with-chart)
      pagebreak(weak: true)
    } else {
      all(if alone == none { 8pt } else { alone })
    }
  }
}

// Many short tables, in two columns.
#let fine-print(part) = {
  // Columns cannot hold on to their heading, so this reserves the room for their first rows.
  block(breakable: false, height: 45mm, spacing: 0pt)
  v(-45mm)
  heading(part.title)
  for line in part.lead { par(line) }
  set text(8.8pt)
  columns(2, gutter: 7mm, {
    for data in part.tables {
      block(above: 1.1em, text(0.9em, table(
        columns: (1fr, auto, auto),
        align: (left, right, left),
        inset: (x: 3pt, y: 0.33em),
        stroke: (_, y) => (bottom: if y == 0 { 0.6pt + muted } else { 0.3pt + rule }),
        table.header(..data.columns.map(column => strong(column.label))),
        ..data.rows.flatten(),
      )))
    }
    caption("Sources")
    for note in part.notes { small(note) }
  })
}

#text(21pt, weight: "bold", report.title)
#if report.subject != "" { block(above: 0.8em, text(12pt, muted, report.subject)) }
#line(length: 100%, stroke: 1pt + accent)

#for (index, part) in report.parts.enumerate() {
  if index == 0 and report.answer_fills_a_page {
    first-page(part)
    continue
  }
  if part.title == "Assumptions" {
    fine-print(part)
    continue
  }
  heading(part.title)
  // The words that introduce a table or a chart stay on its page.
  block(sticky: part.tables.len() + part.charts.len() > 0, {
    for line in part.lead { par(if index == 0 { text(11.5pt, line) } else { line }) }
  })
  figures(part.figures)
  if index == 0 and warning-hint != none { par(text(9.5pt, muted, warning-hint)) }
  if part.title == "Warnings" { list(..part.warnings) }
  charts(part.charts)
  let few-notes = part.notes.len() in (1, 2, 3, 4)
  for (n, data) in part.tables.enumerate() { data-table(data, few-notes and n + 1 == part.tables.len()) }
  block(breakable: not few-notes, above: 0.7em, for note in part.notes { small(note) })
}
