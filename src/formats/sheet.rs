//! The rows and numbers of a table in text, as programs write it and as spreadsheets save it.

use super::text::parse_real;
use crate::model::{Diagnostic, SourceLine};

/// The headings may stand under this many lines of title.
const MOST_TITLE_ROWS: usize = 30;
/// A comma may be a decimal mark and a space part of a name, so among equals the later one wins.
const DELIMITERS: [u8; 5] = *b" ,|;\t";

pub struct Row<'a> {
    /// From 1.
    line: usize,
    text: &'a str,
    pub cells: Vec<String>,
}

/// Without what spreadsheets add to keep a cell as text: `'007` and `="007"`.
fn cleaned(cell: &str) -> String {
    let cell =
        cell.trim_matches(|letter: char| letter.is_whitespace() || "\u{feff}\u{200b}".contains(letter));
    let quoted = |quote| cell.strip_prefix('=').unwrap_or(cell).strip_prefix(quote)?.strip_suffix(quote);
    quoted('"').or_else(|| quoted('\'')).or_else(|| cell.strip_prefix('\'')).unwrap_or(cell).trim().into()
}

/// All but blank ones, rules and comments.
pub fn rows(text: &str, delimiter: u8) -> impl Iterator<Item = Row<'_>> {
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

pub fn is_number(cell: &str) -> bool {
    parse_real(&cell.replace(',', ".").replace('−', "-")).is_some()
}

/// The delimiter, and how many rows come before the headings: the row with the most known ones.
pub fn layout(text: &str, is_known: &dyn Fn(&str) -> bool) -> Option<(u8, usize)> {
    let candidates = DELIMITERS.into_iter().flat_map(|delimiter| {
        let top: Vec<Row> = rows(text, delimiter).take(MOST_TITLE_ROWS).collect();
        let fitness = |index: usize| {
            let numbers = |row: &Row| row.cells.iter().filter(|cell| is_number(cell)).count();
            let is_over_numbers =
                numbers(&top[index]) == 0 && top.get(index + 1).is_some_and(|it| numbers(it) > 0);
            (
                top[index].cells.iter().filter(|cell| is_known(cell)).count(),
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
    pub fn cell(&self, column: usize) -> &str {
        self.cells.get(column).map_or("", String::as_str)
    }

    /// Whether it has only units in brackets, as a row under the headings may.
    pub fn holds_units(&self) -> bool {
        let is_unit = |cell: &String| cell.starts_with(['(', '[']) && cell.ends_with([')', ']']);
        self.cells.iter().all(|cell| cell.is_empty() || is_unit(cell))
    }

    pub fn error(&self, file: &str, column: Option<usize>, message: String) -> Diagnostic {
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
pub enum DecimalMark {
    Point,
    Comma,
}

impl DecimalMark {
    /// A comma, if some cell shows that it is one, and no other that it is not.
    pub fn of<'a>(cells: impl Iterator<Item = &'a String> + Clone, delimiter: u8) -> Self {
        let may_be_thousands = |cell: &str| {
            let (whole, rest) = cell.trim_start_matches(['+', '-']).split_once(',').unwrap_or_default();
            (1..=3).contains(&whole.len()) && !whole.starts_with('0') && rest.len() == 3
        };
        let with = |mark| cells.clone().filter(move |cell| cell.contains(mark) && is_number(cell));
        let is_shown = with(',').any(|cell| !may_be_thousands(cell));
        let is_usual = delimiter == b';' && with(',').next().is_some() && with('.').next().is_none();
        if is_shown && with(',').count() > with('.').count() || is_usual { Self::Comma } else { Self::Point }
    }

    pub fn read(self, cell: &str) -> Result<f64, String> {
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
