//! The rows of a table, as spreadsheets and people write them.

use super::roles::Role;
use crate::editor::Checked;
use crate::wording;

pub const MOST_ROWS: usize = 10_000;
const MOST_COLUMNS: usize = 500;
/// The headings may stand under this many lines of title.
const MOST_TITLE_ROWS: usize = 30;

pub struct Record {
    /// Of the text, from 1.
    pub line: usize,
    pub cells: Vec<String>,
}

pub struct Sheet {
    /// None is blank, and no two are the same.
    pub headings: Vec<String>,
    pub records: Vec<Record>,
    pub delimiter: u8,
}

impl Record {
    pub fn cell(&self, column: usize) -> &str {
        self.cells.get(column).map_or("", String::as_str)
    }

    fn has_number(&self) -> bool {
        let is_figure = |letter: char| letter.is_ascii_digit() || ".,+-− eE".contains(letter);
        self.cells
            .iter()
            .any(|cell| cell.chars().all(is_figure) && cell.contains(|letter: char| letter.is_ascii_digit()))
    }

    fn known_headings(&self) -> usize {
        if self.has_number() { 0 } else { self.cells.iter().filter_map(|cell| Role::of(cell)).count() }
    }
}

/// Without what spreadsheets add to keep a cell as text: `'007` and `="007"`.
fn cleaned(cell: &str) -> String {
    let is_blank = |letter: char| letter.is_whitespace() || "\u{feff}\u{200b}".contains(letter);
    let cell = cell.trim_matches(is_blank);
    let quoted = |cell: &'_ str, quote: char| Some(cell.strip_prefix(quote)?.strip_suffix(quote)?.to_owned());
    let text = quoted(cell.strip_prefix('=').unwrap_or(cell), '"').or_else(|| quoted(cell, '\''));
    let text = text.unwrap_or_else(|| cell.strip_prefix('\'').unwrap_or(cell).to_owned());
    text.split(is_blank).filter(|word| !word.is_empty()).collect::<Vec<_>>().join(" ")
}

/// East Asian keyboards type ASCII's characters in forms of full width.
fn narrow(letter: char) -> char {
    match letter {
        '！'..='～' => {
            char::from_u32(u32::from(letter) - u32::from('！') + u32::from('!')).unwrap_or(letter)
        }
        _ => letter,
    }
}

/// All but blank ones, up to `most`.
fn records(text: &str, delimiter: u8, most: usize) -> Vec<Record> {
    let mut reader = csv::ReaderBuilder::new()
        .delimiter(delimiter)
        .has_headers(false)
        .flexible(true)
        .from_reader(text.as_bytes());
    let (mut all, mut record, mut counted, mut line) = (Vec::new(), csv::StringRecord::new(), 0, 1);
    while all.len() < most && reader.read_record(&mut record).unwrap_or(false) {
        // A record's position is that of the blank lines before it.
        let from = record.position().map_or(counted, |position| position.byte() as usize);
        let start = text.len() - text[from..].trim_start_matches('\n').len();
        line += text[counted..start].matches('\n').count();
        counted = start;
        let mut cells: Vec<String> = record.iter().map(cleaned).collect();
        cells.retain(|cell| delimiter != b' ' || !cell.is_empty());
        cells.truncate(cells.iter().rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1));
        // Rules and fences come with a table that was copied from a text.
        if cells.iter().any(|cell| cell.contains(char::is_alphanumeric) && !cell.starts_with("```")) {
            all.push(Record { line, cells });
        }
    }
    all
}

/// The place of the row of headings, if there is one.
fn heading_row(records: &[Record]) -> Option<usize> {
    let top = &records[..records.len().min(MOST_TITLE_ROWS)];
    let best = (0..top.len()).rev().max_by_key(|&index| top[index].known_headings())?;
    if top[best].known_headings() >= 2 {
        return Some(best);
    }
    top.iter().position(|record| record.has_number() && record.cells.len() > 1)?.checked_sub(1)
}

impl Sheet {
    pub fn read(text: &str) -> Checked<Self> {
        let text: String = text.chars().map(narrow).collect();
        let text = text.replace("\r\n", "\n").replace('\r', "\n").replace('\u{1a}', "");
        let fitness = |&delimiter: &u8| {
            let top = records(&text, delimiter, MOST_TITLE_ROWS + 10);
            let known =
                top.iter().map(Record::known_headings).max().filter(|&known| known >= 2 && delimiter != b' ');
            // A comma may be a decimal mark and a space part of a name, so they come last.
            (known, 2 * top.iter().filter(|record| record.cells.len() > 1).count() > top.len())
        };
        let delimiter = (*b" ,|;\t").into_iter().max_by_key(fitness).unwrap_or(b',');
        let mut records = records(&text, delimiter, MOST_TITLE_ROWS + MOST_ROWS + 2);
        let heading = heading_row(&records).and_then(|row| records.drain(..=row).next_back());
        let mut headings = heading.map(|record| record.cells).unwrap_or_default();
        records.retain(|record| {
            record.cells != headings && (record.has_number() || !record.cell(0).starts_with('#'))
        });
        if !headings.is_empty() && records.len() > 1 && !records[0].has_number() && records[0].cells.len() > 1
        {
            for (heading, unit) in
                headings.iter_mut().zip(records.remove(0).cells).filter(|(_, unit)| !unit.is_empty())
            {
                *heading += &format!(" ({})", unit.trim_matches(['(', ')', '[', ']']));
            }
        }
        if headings.is_empty() {
            headings
                .resize(records.iter().map(|record| record.cells.len()).max().unwrap_or(0), String::new());
        }
        match records.len() {
            0 => Err("The table has no rows under its headings.".into()),
            count if count > MOST_ROWS => {
                Err(format!("A table can have {}.", wording::count(MOST_ROWS, "row")))
            }
            _ if headings.len() > MOST_COLUMNS => {
                Err(format!("A table can have {}.", wording::count(MOST_COLUMNS, "column")))
            }
            _ if headings.len() < 2 => {
                Err("This is no table: expected columns with commas, semicolons or tabs between them.".into())
            }
            _ => Ok(Self { headings: distinct(headings), records, delimiter }),
        }
    }
}

fn distinct(mut headings: Vec<String>) -> Vec<String> {
    for index in 0..headings.len() {
        if headings[index].is_empty() {
            headings[index] = format!("No. {}", index + 1);
        } else if headings[..index].contains(&headings[index]) {
            headings[index] += &format!(", no. {}", index + 1);
        }
    }
    headings
}
