//! A table of realizations in text, as programs write it and as spreadsheets save it again.

use std::collections::HashSet;

use crate::formats::sheet::{DecimalMark, Row, is_number, layout, rows};
use crate::formats::text::base_name;
use crate::formats::whole_file;
use crate::model::{
    Diagnostic, FlowModel, MAX_REALIZATIONS, MAX_TABLE_VALUES, RealizationTable, TableFault,
    TableRealization, Tally, parameter_name,
};

/// What a spreadsheet would not take for a formula.
pub(super) fn as_text(name: &str) -> String {
    if name.starts_with(['=', '+', '-', '@', '\'']) { format!("'{name}") } else { name.into() }
}

/// The parameter that a heading names, with or without a unit.
fn heading_name<'a>(heading: &'a str, known: &HashSet<&String>) -> &'a str {
    let bare = heading.split(['(', '[', ' ', '\n']).next().unwrap_or(heading);
    let has_unit =
        heading[bare.len()..].trim_start().starts_with(['(', '[']) && heading.ends_with([')', ']']);
    if has_unit && known.contains(&parameter_name(bare)) { bare } else { heading }
}

pub(super) fn read(file: &str, text: &str, flow: &FlowModel) -> Result<RealizationTable, Vec<Diagnostic>> {
    let refuse = |message: &str| vec![Diagnostic::error(message).at(whole_file(file))];
    let known: HashSet<_> =
        flow.models().flat_map(|model| &model.parameters).map(|parameter| &parameter.name).collect();
    let empty = || refuse("expected a row of parameters' names, and a row for each realization");
    let is_known = |cell: &str| known.contains(&parameter_name(heading_name(cell, &known)));
    let (delimiter, titles) = layout(text, &is_known).ok_or_else(empty)?;
    let mut all = rows(text, delimiter).skip(titles);
    let headings = all.next().ok_or_else(empty)?;
    let most = MAX_REALIZATIONS.min(MAX_TABLE_VALUES / headings.cells.len().saturating_sub(1).max(1));
    let mut body: Vec<Row> = all.filter(|row| row.cells != headings.cells).take(most + 1).collect();
    if body.first().is_some_and(Row::holds_units) {
        body.remove(0);
    }
    // Columns that are blank throughout are margins, as is the first of a table between bars.
    let is_blank =
        |column: usize| [&headings].into_iter().chain(&body).all(|row| row.cell(column).is_empty());
    let mut columns: Vec<usize> = (0..headings.cells.len()).filter(|&column| !is_blank(column)).collect();
    let name_of = |column: usize| heading_name(headings.cell(column), &known);
    // Fractions are no names, so a mistyped first parameter is not taken for them.
    let is_fraction = |cell: &str| is_number(cell) && cell.contains(['.', ',']);
    let is_unknown = |column: usize| !known.contains(&parameter_name(name_of(column)));
    let by_heading =
        columns.iter().position(|&column| is_unknown(column) && is_heading_of_names(name_of(column)));
    let is_first = is_unknown(columns[0]) && !body.iter().any(|row| is_fraction(row.cell(columns[0])));
    let by_blank = name_of(columns[0]).is_empty();
    let names = by_heading.or((is_first || by_blank).then_some(0)).map(|place| columns.remove(place));
    let values = body.iter().flat_map(|row| columns.iter().filter_map(|&column| row.cells.get(column)));
    let (mark, mut errors) = (DecimalMark::of(values, delimiter), Tally::default());
    let parameters = columns.iter().map(|&column| name_of(column).to_owned()).collect();
    let mut table = RealizationTable { name: base_name(file).into(), parameters, realizations: Vec::new() };
    for (index, row) in body.iter().enumerate() {
        if row.cells.len() > headings.cells.len() {
            let message = "this value has no heading: if a comma is its decimal mark, write a point".into();
            errors.add("long", row.error(file, Some(headings.cells.len()), message));
        }
        let mut value = |&column: &usize| {
            mark.read(row.cell(column)).unwrap_or_else(|fault| {
                let message = format!("the value of `{}` {fault}", name_of(column));
                errors.add("value", row.error(file, Some(column), message));
                flow.parameter(name_of(column)).map_or(0.0, |parameter| parameter.value)
            })
        };
        let name = names.map_or((index + 1).to_string(), |column| row.cell(column).into());
        table.realizations.push(TableRealization { name, values: columns.iter().map(&mut value).collect() });
    }
    for TableFault { row, column, message } in table.faults(flow) {
        let line = row.map_or(&headings, |row| &body[row]);
        let column = column.map(|column| columns[column]).or(row.and(names));
        errors.add(if row.is_some() { "row" } else { "heading" }, line.error(file, column, message));
    }
    let mut errors = errors.finish();
    errors.sort_by_key(|error| error.source.as_ref().map(|source| source.line));
    if errors.is_empty() { Ok(table.with_exact_names()) } else { Err(errors) }
}

fn is_heading_of_names(heading: &str) -> bool {
    let heading = heading.to_ascii_lowercase();
    ["real_name", "real", "name", "realization", "realisation"].contains(&heading.as_str())
}
