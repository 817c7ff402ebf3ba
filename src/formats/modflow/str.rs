//! STR: streams. GWM reads this file in fixed columns, and later MODFLOW-2005 in free format, both under FREE.

use super::deck::{Deck, as_count, as_end_of_list, count_or_zero, new_list, push_list};
use super::definitions::Definitions;
use super::list::{Options, scaled};
use super::parameters;
use super::writing::{Writing, budget_unit, numbers};
use crate::formats::text::{Record, Result, TextFile, format_to_fit, parse_real};
use crate::model::{
    Diagnostic, ParameterKind, ParameterRow, Schedule, StrNetwork, StrReach, StrSegment, reach_rows,
};

const HEADING_COLUMNS: [usize; 8] = [10; 8];
const REACH_COLUMNS: [usize; 10] = [5, 5, 5, 5, 5, 15, 10, 10, 10, 10];
const TRIBUTARY_COLUMNS: [usize; 10] = [5; 10];
/// What five columns hold after a blank.
const LARGEST_INDEX: usize = 9999;
const MOST_SEGMENTS: usize = 99_999;
/// Starts a comment with the values of a line, where its columns are too narrow for all their digits.
const EXACT_MARK: &str = "# exactly";

/// The line in free format if it has all its values as words, and in columns otherwise.
fn either_dialect(record: Record, widths: &'static [usize], auxiliaries: usize) -> Record {
    let count = widths.len() + auxiliaries;
    if record.leading_numbers(count) == count { record } else { record.in_columns(widths) }
}

/// Reads values, and gives them the digits of the line's comment if that still agrees with them.
fn read_exactly<const N: usize>(record: &mut Record, names: [&str; N]) -> Result<[f64; N]> {
    let mut values = [0.0; N];
    for (value, name) in values.iter_mut().zip(names) {
        *value = record.real(name)?;
    }
    let comment = record.text().split_once(EXACT_MARK).map_or("", |(_, comment)| comment);
    for (value, exact) in values.iter_mut().zip(comment.split_whitespace().map_while(parse_real)) {
        if [9, 14].into_iter().any(|width| parse_real(&format_to_fit(exact, width)) == Some(*value)) {
            *value = exact;
        }
    }
    Ok(values)
}

struct Heading {
    segments: usize,
    tributaries: usize,
    has_diversions: bool,
    manning_constant: Option<f64>,
    auxiliaries: usize,
}

#[derive(Clone)]
struct ReachRow {
    segment: usize,
    number: usize,
    inflow: f64,
    reach: StrReach,
    record: Record,
}

pub(super) fn read(deck: &mut Deck, file: &TextFile) -> Result<Option<StrNetwork>> {
    let parameter_count = parameters::read_declaration(file)?;
    let mut record =
        either_dialect(file.record("MXACTS, NSS, NTRIB, NDIV, ICALC and CONST")?, &HEADING_COLUMNS, 0);
    if record.integer("the greatest number of reaches (MXACTS)")? < 1 && parameter_count == 0 {
        return Ok(None);
    }
    let heading = read_heading(deck, record)?;
    let parameters =
        parameters::define(deck, file, parameter_count, &[ParameterKind::StrReach], |deck, count| {
            read_reaches(deck, file, count, &heading)
        })?;
    let mut segments = Schedule::default();
    for period in 0..deck.periods.len() {
        let what = format!("the number of reaches in stress period {} (ITMP)", period + 1);
        let count = either_dialect(file.record(&what)?, &[10], 0).integer(&what)?;
        let rows = if !parameters.is_empty() {
            let active = parameters.read_active(file, as_count(count))?;
            let row = |it: &ReachRow| ParameterRow::of_reach(it.segment, it.reach.cell, it.reach.conductance);
            let members = || parameters.members(&active).map(|(index, it)| (index, row(it)));
            deck.parameters.keep_rows(&parameters, period, members(), members().map(|(_, row)| row.cell));
            scaled(parameters.terms(&active), |row, value| row.reach.conductance *= value).collect()
        } else if count >= 0 {
            read_reaches(deck, file, as_count(count), &heading)?
        } else {
            continue;
        };
        deck.spend(file, 10 * rows.len())?;
        push_list(&mut segments, period, read_network(deck, file, rows, &heading)?);
    }
    Ok((!segments.is_empty()).then_some(StrNetwork { manning_constant: heading.manning_constant, segments }))
}

fn read_heading(deck: &mut Deck, mut record: Record) -> Result<Heading> {
    let segments = record.count("the number of segments (NSS)", MOST_SEGMENTS)?;
    let tributaries = record.count("the greatest number of tributaries (NTRIB)", TRIBUTARY_COLUMNS.len())?;
    let has_diversions = count_or_zero(&mut record, "the diversion flag (NDIV)")? > 0;
    let computes_stage = count_or_zero(&mut record, "the stage flag (ICALC)")? > 0;
    let manning_constant = if computes_stage {
        Some(read_exactly(&mut record, ["Manning's constant (CONST)"])?[0])
    } else {
        record.optional_real("Manning's constant (CONST)")?.and(None)
    };
    deck.budget_unit(&mut record)?;
    let auxiliaries = Options::read(record).auxiliary.len();
    Ok(Heading { segments, tributaries, has_diversions, manning_constant, auxiliaries })
}

fn read_reaches(deck: &mut Deck, file: &TextFile, count: usize, heading: &Heading) -> Result<Vec<ReachRow>> {
    let mut rows = Vec::new();
    for number in 1..=count {
        let record =
            either_dialect(file.counted("reach", number, count)?, &REACH_COLUMNS, heading.auxiliaries);
        match read_reach(deck, record.clone(), heading)
            .map_err(|fault| as_end_of_list(fault, &record, number, count))
        {
            Ok(row) => rows.push(row),
            Err((fault, true)) => return Err(fault),
            Err((fault, false)) => deck.input.report(fault),
        }
    }
    if rows.len() < count {
        return Err(file.error("the rest of the file cannot be read without these reaches"));
    }
    Ok(rows)
}

fn read_reach(deck: &Deck, mut record: Record, heading: &Heading) -> Result<ReachRow> {
    let cell = deck.cell(&mut record)?;
    let segment = record.index("a segment", heading.segments)?;
    let number = record.index("a reach", u32::MAX as usize)?;
    let at_reach = record.clone();
    let names = ["the inflow", "the stage", "the conductance", "the bottom of the bed", "the top of the bed"];
    let [inflow, stage, conductance, bed_bottom, bed_top] = read_exactly(&mut record, names)?;
    let reach =
        StrReach { cell, stage, conductance, bed_bottom, bed_top, width: 0.0, slope: 0.0, roughness: 0.0 };
    Ok(ReachRow { segment, number, inflow, reach, record: at_reach })
}

/// Reads what follows a period's reaches, and joins them into segments.
fn read_network(
    deck: &mut Deck,
    file: &TextFile,
    rows: Vec<ReachRow>,
    heading: &Heading,
) -> Result<Vec<StrSegment>> {
    let Some(last) = rows.iter().map(|row| row.segment).max() else { return Ok(Vec::new()) };
    deck.spend(file, 10 * last)?;
    let listed_last = rows.last().filter(|row| row.segment != last).cloned();
    let empty = StrSegment { inflow: 0.0, tributaries: Vec::new(), diverted_from: None, reaches: Vec::new() };
    let mut segments = vec![empty; last + 1];
    for ReachRow { segment, number, inflow, mut reach, record } in rows {
        let segment = &mut segments[segment];
        if number != segment.reaches.len() {
            return Err(
                record.expected(&format!("reach {}, the next of its segment", segment.reaches.len() + 1))
            );
        }
        if heading.manning_constant.is_some() {
            let mut record =
                either_dialect(file.record("a reach's width, slope and roughness")?, &[10; 3], 0);
            [reach.width, reach.slope, reach.roughness] =
                read_exactly(&mut record, ["the width", "the slope", "the roughness"])?;
        }
        if number == 0 {
            segment.inflow = inflow;
        }
        segment.reaches.push(reach);
    }
    for index in (0..heading.segments).take_while(|_| heading.tributaries > 0) {
        let columns = &TRIBUTARY_COLUMNS[..heading.tributaries];
        let listed = read_links(file, columns, "the tributaries of each segment (Itrib)", heading.segments)?;
        if let Some(segment) = segments.get_mut(index) {
            segment.tributaries = listed.into_iter().filter(|&tributary| tributary <= last).collect();
        }
    }
    for index in (0..heading.segments).take_while(|_| heading.has_diversions) {
        let listed =
            read_links(file, &[10], "the source of each segment's diversion (Iupseg)", heading.segments)?;
        if let Some(segment) = segments.get_mut(index) {
            segment.diverted_from = listed.first().copied();
        }
    }
    // Validation knows only the segments' numbers, and warns of the highest.
    if let Some(row) = listed_last
        && segments.iter().flat_map(StrSegment::sources).any(|source| source == row.segment)
    {
        deck.input.report(row.record.warning(
            "this segment feeds another, but MODFLOW passes on nothing from the segment that is listed last, so its \
             answer will differ: list segments from upstream to downstream",
        ));
    }
    Ok(segments)
}

/// A line of segment numbers, among which 0 is none.
fn read_links(file: &TextFile, widths: &'static [usize], what: &str, segments: usize) -> Result<Vec<usize>> {
    let mut record = either_dialect(file.line(what)?, widths, 0);
    let mut links = Vec::new();
    for _ in widths {
        if record.has_number() {
            links.extend(record.count(what, segments)?.checked_sub(1));
        }
    }
    Ok(links)
}

/// Values in their columns with a blank before each, so that both dialects read the same.
fn in_columns(values: &[f64], widths: &[usize]) -> String {
    values
        .iter()
        .zip(widths)
        .map(|(&value, &width)| format!("{:>width$}", format_to_fit(value, width - 1)))
        .collect()
}

/// The comment that keeps what the columns round away.
fn exact_comment(values: &[f64], widths: &[usize]) -> String {
    if in_columns(values, widths).split_whitespace().filter_map(parse_real).eq(values.iter().copied()) {
        String::new()
    } else {
        format!("  {EXACT_MARK} {}", numbers(values))
    }
}

fn heading_of(network: &StrNetwork) -> Result<Heading> {
    let all = || network.segments.values().flatten();
    let heading = Heading {
        segments: network.segments.values().map(Vec::len).max().unwrap_or(0),
        tributaries: all().map(|segment| segment.tributaries.len()).max().unwrap_or(0),
        has_diversions: all().any(|segment| segment.diverted_from.is_some()),
        manning_constant: network.manning_constant,
        auxiliaries: 0,
    };
    let cells = all().flat_map(|segment| segment.reaches.iter().enumerate());
    let largest = cells.map(|(index, reach)| index.max(reach.cell.row()).max(reach.cell.column()) + 1).max();
    if heading.tributaries > TRIBUTARY_COLUMNS.len()
        || largest.max(Some(heading.segments)) > Some(LARGEST_INDEX)
    {
        return Err(Diagnostic::error(format!(
            "an STR file holds 10 tributaries to a segment, \
             and rows, columns, segments and reaches up to {LARGEST_INDEX}"
        )));
    }
    Ok(heading)
}

pub(super) fn write(model: &Writing, network: &StrNetwork) -> Result<Option<String>> {
    let reach_count =
        |segments: &[StrSegment]| segments.iter().map(|segment| segment.reaches.len()).sum::<usize>();
    let Some(most @ 1..) = network.segments.values().map(|segments| reach_count(segments)).max() else {
        return Ok(None);
    };
    let heading = heading_of(network)?;
    let counts = [
        most,
        heading.segments,
        heading.tributaries,
        heading.has_diversions.into(),
        network.manning_constant.is_some().into(),
    ];
    let constant = network.manning_constant.unwrap_or(0.0);
    let values =
        [&counts.map(|count| count as f64)[..], &[constant, budget_unit(model) as f64, 0.0]].concat();
    // MODFLOW takes all reaches from parameters or none, and routes them in the order in which they come.
    let lines =
        Definitions::of_rows(model, ParameterKind::StrReach, &network.segments, reach_rows, reach_lines);
    let definitions = if lines.is_in_order { lines.definitions } else { Definitions::default() };
    let mut out = definitions.declaration();
    put!(out, "{}{}", in_columns(&values, &HEADING_COLUMNS), exact_comment(&[constant], &[10]));
    out += &definitions.text(model);
    for period in 0..model.periods.len() {
        let segments = network.segments.list(period);
        let (count, lines) = if definitions.count() > 0 {
            (definitions.count_in(period) as i64, definitions.names_in(model, period))
        } else if new_list(&network.segments, period).is_some() {
            let values: Vec<_> = reach_rows(segments).iter().map(|row| row.factors).collect();
            (values.len() as i64, reach_lines(segments, &values).join("\n") + "\n")
        } else {
            (-1, String::new())
        };
        put!(out, "{count:>10}{:>10}{:>10}  stress period {}", 0, 0, period + 1);
        if count > 0 {
            out += &lines;
            write_network(&mut out, segments, &heading);
        }
    }
    Ok(Some(out))
}

/// With the first of each reach's `values` as its conductance.
fn reach_lines(segments: &[StrSegment], values: &[[f64; 2]]) -> Vec<String> {
    let mut lines = Vec::new();
    for (segment_index, segment) in segments.iter().enumerate() {
        for (index, reach) in segment.reaches.iter().enumerate() {
            let place = [reach.cell.layer, reach.cell.row(), reach.cell.column(), segment_index, index];
            let inflow = if index == 0 { segment.inflow } else { 0.0 };
            let values = [inflow, reach.stage, values[lines.len()][0], reach.bed_bottom, reach.bed_top];
            let line = in_columns(&[place.map(|index| (index + 1) as f64), values].concat(), &REACH_COLUMNS);
            lines.push(line + &exact_comment(&values, &REACH_COLUMNS[5..]));
        }
    }
    lines
}

/// What follows a period's reaches.
fn write_network(out: &mut String, segments: &[StrSegment], heading: &Heading) {
    for reach in segments
        .iter()
        .flat_map(|segment| &segment.reaches)
        .take_while(|_| heading.manning_constant.is_some())
    {
        let values = [reach.width, reach.slope, reach.roughness];
        put!(out, "{}{}", in_columns(&values, &[10; 3]), exact_comment(&values, &[10; 3]));
    }
    for index in (0..heading.segments).take_while(|_| heading.tributaries > 0) {
        let listed = segments.get(index).into_iter().flat_map(|segment| &segment.tributaries);
        let padded =
            listed.map(|tributary| tributary + 1).chain(std::iter::repeat(0)).take(heading.tributaries);
        put!(out, "{}", padded.map(|number| format!("{number:>5}")).collect::<String>());
    }
    for index in (0..heading.segments).take_while(|_| heading.has_diversions) {
        put!(
            out,
            "{:>10}",
            segments.get(index).and_then(|segment| segment.diverted_from).map_or(0, |source| source + 1)
        );
    }
}
