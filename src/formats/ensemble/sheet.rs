//! A table of realizations in text, as programs write it and as spreadsheets save it again.

use std::collections::HashSet;

use crate::formats::text::{base_name, parse_real};
use crate::formats::whole_file;
use crate::model::{
    Diagnostic, FlowModel, MAX_REALIZATIONS, MAX_TABLE_VALUES, RealizationTable, SourceLine, TableFault,
    TableRealization, Tally, parameter_name,
};

/// The headings may stand under this many lines of title.
const MOST_TITLE_ROWS: usize = 30;
/// A comma may be a decimal mark and a space part of a name, so among equals the later one wins.
const DELIMITERS: [u8; 5] = *b" ,|;\t";

struct Row<'a> {
    /// From 1.
    line: usize,
    text: &'a str,
    cells: Vec<String>,
}

/// What a spreadsheet would not take for a formula.
pub(super) fn as_text(name: &str) -> String {
    if name.starts_with(['=', '+', '-', '@', '\'']) { format!("'{name}") } else { name.into() }
}

/// Without what spreadsheets add to keep a cell as text: `'007` and `="007"`.
fn cleaned(cell: &str) -> String {
    let cell =
        cell.trim_matches(|letter: char| letter.is_whitespace() || "\u{feff}\u{200b}".contains(letter));
    let quoted = |quote| cell.strip_prefix('=').unwrap_or(cell).strip_prefix(quote)?.strip_suffix(quote);
    quoted('"').or_else(|| quoted('\'')).or_else(|| cell.strip_prefix('\'')).unwrap_or(cell).trim().into()
}

/// All but blank ones, rules and comments.
fn rows(text: &str, delimiter: u8) -> impl Iterator<Item = Row<'_>> {
    let mut builder = csv::ReaderBuilder::new();
    let reader = builder.delimiter(delimiter).has_headers(false).flexible(true).from_reader(text.as_bytes());
    let (mut counted, mut line) = (0, 1);
    reader.into_records().map_while(Result::ok).filter_map(move |record| {
        // A record's position is that of the blank lines before it.
        let rest = text.get(record.position()?.byte() as usize..)?.trim_start_matches(['\r', '\n']);
        let start = text.len() - rest.len();
        line += text[counted..start].matches('\n').count();
        counted = start;
        let mut cells: Vec<String> = record.iter().map(cleaned).collect();
        cells.retain(|cell| delimiter != b' ' || !cell.is_empty());
        cells.truncate(cells.iter().rposition(|cell| !cell.is_empty())? + 1);
        let is_comment = cells[0].starts_with("```") || cells[0].starts_with('#') && cells.len() == 1;
        let has_content = !is_comment && cells.iter().any(|cell| cell.contains(char::is_alphanumeric));
        has_content.then(|| Row { line, text: rest.lines().next().unwrap_or(""), cells })
    })
}

/// The parameter that a heading names, with or without a unit.
fn heading_name<'a>(heading: &'a str, known: &HashSet<&String>) -> &'a str {
    let bare = heading.split(['(', '[', ' ', '\n']).next().unwrap_or(heading);
    let has_unit =
        heading[bare.len()..].trim_start().starts_with(['(', '[']) && heading.ends_with([')', ']']);
    if has_unit && known.contains(&parameter_name(bare)) { bare } else { heading }
}

fn is_number(cell: &str) -> bool {
    parse_real(&cell.replace(',', ".").replace('−', "-")).is_some()
}

/// The delimiter, and how many rows come before the headings: those that name the most parameters.
fn layout(text: &str, known: &HashSet<&String>) -> Option<(u8, usize)> {
    let candidates = DELIMITERS.into_iter().flat_map(|delimiter| {
        let top: Vec<Row> = rows(text, delimiter).take(MOST_TITLE_ROWS).collect();
        let fitness = |index: usize| {
            let is_known = |cell: &&String| known.contains(&parameter_name(heading_name(cell, known)));
            let numbers = |row: &Row| row.cells.iter().filter(|cell| is_number(cell)).count();
            let is_over_numbers =
                numbers(&top[index]) == 0 && top.get(index + 1).is_some_and(|it| numbers(it) > 0);
            (
                top[index].cells.iter().filter(is_known).count(),
                is_over_numbers,
                delimiter != b' ',
                top[index].cells.len() > 1,
            )
        };
        Vec::from_iter((0..top.len()).rev().map(|index| (fitness(index), delimiter, index)))
    });
    candidates.max_by_key(|candidate| candidate.0).map(|(_, delimiter, index)| (delimiter, index))
}

impl Row<'_> {
    fn error(&self, file: &str, column: Option<usize>, message: String) -> Diagnostic {
        let mut span = 0..0;
        for cell in self.cells.iter().take(column.map_or(0, |column| column + 1)) {
            let start = self.text[span.end..].find(cell.as_str()).map(|offset| span.end + offset);
            span = start.map_or(span.end..span.end, |start| start..start + cell.len());
        }
        let is_there = column.is_some_and(|column| column < self.cells.len()) && !span.is_empty();
        let source = SourceLine {
            file: file.into(),
            line: self.line,
            text: self.text.into(),
            span: is_there.then_some(span),
        };
        let place = column.map(|column| format!("column {}: ", column + 1)).unwrap_or_default();
        Diagnostic::error(place + &message).at(source)
    }
}

/// How the table writes its numbers.
#[derive(Clone, Copy, PartialEq)]
enum DecimalMark {
    Point,
    Comma,
}

impl DecimalMark {
    /// A comma, if some cell shows that it is one, and no other that it is not.
    fn of<'a>(cells: impl Iterator<Item = &'a String> + Clone, delimiter: u8) -> Self {
        let may_be_thousands = |cell: &str| {
            let (whole, rest) = cell.trim_start_matches(['+', '-']).split_once(',').unwrap_or_default();
            (1..=3).contains(&whole.len()) && !whole.starts_with('0') && rest.len() == 3
        };
        let with = |mark| cells.clone().filter(move |cell| cell.contains(mark) && is_number(cell));
        let is_shown = with(',').any(|cell| !may_be_thousands(cell));
        let is_usual = delimiter == b';' && with(',').next().is_some() && with('.').next().is_none();
        if is_shown && with(',').count() > with('.').count() || is_usual { Self::Comma } else { Self::Point }
    }

    fn read(self, cell: &str) -> Result<f64, String> {
        let (other, words) =
            if self == Self::Point { (',', "a decimal point") } else { ('.', "a decimal comma") };
        if cell.is_empty() {
            return Err("is empty: give it a value".into());
        } else if cell.contains(other) {
            return Err(format!("is `{cell}`: expected a number with {words}, and no marks of thousands"));
        }
        parse_real(&cell.replace(',', ".").replace('−', "-"))
            .ok_or_else(|| format!("is `{cell}`: expected a number"))
    }
}

pub(super) fn read(file: &str, text: &str, flow: &FlowModel) -> Result<RealizationTable, Vec<Diagnostic>> {
    let refuse = |message: &str| vec![Diagnostic::error(message).at(whole_file(file))];
    let known = flow.models().flat_map(|model| &model.parameters).map(|parameter| &parameter.name).collect();
    let empty = || refuse("expected a row of parameters' names, and a row for each realization");
    let (delimiter, titles) = layout(text, &known).ok_or_else(empty)?;
    let mut all = rows(text, delimiter).skip(titles);
    let headings = all.next().ok_or_else(empty)?;
    let most = MAX_REALIZATIONS.min(MAX_TABLE_VALUES / headings.cells.len().saturating_sub(1).max(1));
    let mut body: Vec<Row> = all.filter(|row| row.cells != headings.cells).take(most + 1).collect();
    let is_unit =
        |cell: &String| cell.is_empty() || cell.starts_with(['(', '[']) && cell.ends_with([')', ']']);
    if body.first().is_some_and(|row| row.cells.iter().all(is_unit)) {
        body.remove(0);
    }
    // Columns that are blank throughout are margins, as is the first of a table between bars.
    let is_blank =
        |column: usize| [&headings].into_iter().chain(&body).all(|row| cell(row, column).is_empty());
    let mut columns: Vec<usize> = (0..headings.cells.len()).filter(|&column| !is_blank(column)).collect();
    let name_of = |column: usize| heading_name(cell(&headings, column), &known);
    // Fractions are no names, so a mistyped first parameter is not taken for them.
    let is_fraction = |cell: &str| is_number(cell) && cell.contains(['.', ',']);
    let has_names = !known.contains(&parameter_name(name_of(columns[0])))
        && (is_heading_of_names(name_of(columns[0]))
            || !body.iter().any(|it| is_fraction(cell(it, columns[0]))));
    let names = has_names.then(|| columns.remove(0));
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
            mark.read(cell(row, column)).unwrap_or_else(|fault| {
                let message = format!("the value of `{}` {fault}", name_of(column));
                errors.add("value", row.error(file, Some(column), message));
                flow.parameter(name_of(column)).map_or(0.0, |parameter| parameter.value)
            })
        };
        let name = names.map_or((index + 1).to_string(), |column| cell(row, column).into());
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

fn cell<'a>(row: &'a Row, column: usize) -> &'a str {
    row.cells.get(column).map_or("", String::as_str)
}

fn is_heading_of_names(heading: &str) -> bool {
    let heading = heading.to_ascii_lowercase();
    heading.is_empty() || heading.starts_with("real") || heading.ends_with("name")
}
