//! Reads a block as spreadsheets give it: its separator, its title and headings, and what its commas mean.

use gwm::model::RateUnit;

use super::{Attribute, Column, Layout};
use crate::editor::Knob;
use crate::editor::parse::{self, Domain};
use crate::wording;

/// A spreadsheet runs a cell that starts with one of these.
pub(super) const FORMULA_STARTS: [char; 6] = ['=', '+', '-', '@', '\t', '\r'];

pub(super) struct Pasted {
    /// Where each cell of a line goes, if anywhere.
    pub columns: Vec<Option<&'static Column>>,
    pub lines: Vec<Vec<String>>,
    pub remarks: Vec<String>,
    commas: Commas,
    /// The units of rate that headings name.
    units: Vec<(Attribute, RateUnit)>,
}

#[derive(Clone, Copy, PartialEq)]
enum Commas {
    Thousands,
    Decimal,
    /// Something in the block suggests decimal commas, but not surely.
    Unclear,
}

impl Pasted {
    /// Cells that go to the columns from `start` on, in order.
    pub fn in_order(layout: &Layout, start: usize, lines: Vec<Vec<String>>) -> Self {
        let columns = layout.onward(start).into_iter().map(Some).collect();
        Self { columns, lines, remarks: Vec::new(), commas: Commas::Thousands, units: Vec::new() }
    }

    pub fn read(layout: &Layout, start: usize, text: &str) -> Self {
        let text = text.trim_start_matches('\u{feff}');
        let has_headings = |delimiter| {
            let lines = split(text.lines().take(20), delimiter);
            first_full_line(&lines).is_some_and(|place| known_headings(layout, &lines[place]) > 1)
        };
        // Cells hold commas and semicolons of their own, so those separate only where they clearly do.
        let delimiter = match () {
            () if text.contains('\t') => b'\t',
            () if has_headings(b';') => b';',
            () if has_headings(b',') => b',',
            () if start == 0 && text.contains(';') => b';',
            () => b'\t',
        };
        let mut pasted = Self::in_order(layout, start, split(text.lines(), delimiter));
        pasted.take_headings(layout);
        while pasted.lines.len() > 1 && pasted.lines.last().is_some_and(|line| is_blank(line)) {
            pasted.lines.pop();
        }
        let has_decimal_comma =
            pasted.lines.iter().flat_map(|line| pasted.columns.iter().zip(line)).any(|(column, text)| {
                column.is_some_and(Column::is_numeric) && has_comma_alone(text) && !is_number(text)
            });
        pasted.commas = match (delimiter == b';', has_decimal_comma) {
            (true, true) => Commas::Decimal,
            (false, false) => Commas::Thousands,
            _ => Commas::Unclear,
        };
        if pasted.commas == Commas::Decimal {
            pasted.remarks.push("Commas were read as decimal points.".to_owned());
        }
        pasted
    }

    /// The text to type in `column`, and why it cannot be trusted if it cannot.
    pub fn reading(&self, column: &Column, text: &str) -> (String, Option<&'static str>) {
        let (text, doubt) = self.without_commas(column, text);
        let named = self.units.iter().find(|(attribute, _)| *attribute == column.attribute);
        match named.and_then(|(_, unit)| unit.symbol()).filter(|_| is_number(&text)) {
            Some(symbol) => (format!("{text} {symbol}"), doubt),
            None => (text, doubt),
        }
    }

    fn without_commas(&self, column: &Column, text: &str) -> (String, Option<&'static str>) {
        let groups_by = |mark: &str| text.matches(mark).count() == 1 && is_number(&text.replace(mark, ","));
        let could_be_either = match self.commas {
            _ if !column.is_numeric() => return (text.to_owned(), None),
            Commas::Decimal if has_comma_alone(text) => return (text.replace(',', "."), None),
            Commas::Thousands => false,
            _ => text.matches([',', '.']).count() == 1 && (groups_by(",") || groups_by(".")),
        };
        let doubt =
            "This block may use decimal commas, so this could be thousands or a decimal. Type it again.";
        (text.to_owned(), could_be_either.then_some(doubt))
    }

    /// Removes a line of headings and any title above it, and lets the headings say where the cells go.
    fn take_headings(&mut self, layout: &Layout) {
        let Some(place) = first_full_line(&self.lines) else { return };
        let headings = self.lines[place].clone();
        let next = self.lines[place + 1..].iter().find(|line| !is_blank(line));
        let words_above_numbers = (self.columns.iter().zip(&headings).zip(next.into_iter().flatten()))
            .filter(|((column, heading), below)| {
                let is_word = heading.starts_with(char::is_alphabetic)
                    && !heading.contains(|letter: char| letter.is_ascii_digit());
                column.is_some_and(Column::is_numeric) && is_word && is_number(below)
            })
            .count();
        match known_headings(layout, &headings) {
            0 if words_above_numbers > 1 && !headings.iter().any(|text| is_number(text)) => self
                .remarks
                .push("The headings are not this table's, so the cells were taken in its order.".to_owned()),
            0 => return,
            1 if next.is_none() => return,
            _ => self.follow_headings(layout, &headings),
        }
        let above = self.lines.drain(..=place).take(place).flatten().filter(|text| !text.trim().is_empty());
        let titles: Vec<String> = above.map(|title| format!("“{title}”")).collect();
        if !titles.is_empty() {
            self.remarks.push(format!("Left out, above the headings: {}.", titles.join(", ")));
        }
        self.lines.retain(|line| *line != headings);
    }

    fn follow_headings(&mut self, layout: &Layout, headings: &[String]) {
        let mut named: Vec<Option<&'static Column>> = Vec::new();
        for heading in headings {
            named.push(column_headed(layout, heading).filter(|&column| !named.contains(&Some(column))));
        }
        let is_in_order = (named.iter().enumerate())
            .all(|(place, column)| column.is_none() || self.columns.get(place) == Some(column));
        if is_in_order {
            // An unknown heading between known ones stands where the table has that column.
            let known = named.iter().rposition(Option::is_some).map_or(0, |last| last + 1);
            named[..known].copy_from_slice(&self.columns[..known]);
            named.extend(self.columns.iter().skip(headings.len()));
        } else if named[0].is_none() && !named.contains(&layout.kind.columns().first()) {
            named[0] = layout.kind.columns().first();
        }
        let unknown =
            headings.iter().zip(&named).filter(|(heading, column)| column.is_none() && !heading.is_empty());
        let unknown: Vec<String> = unknown.map(|(heading, _)| format!("“{heading}”")).collect();
        if !unknown.is_empty() {
            let unknown: Vec<&str> = unknown.iter().map(String::as_str).collect();
            let list = wording::list(&unknown, unknown.len());
            self.remarks.push(format!("Left out, since this table has no such column: {list}."));
        }
        for (heading, column) in headings.iter().zip(&named) {
            let attribute = column.filter(|column| column.holds_rates()).map(|column| column.attribute);
            self.units.extend(attribute.zip(RateUnit::split_off(heading).map(|(_, unit)| unit)));
        }
        self.columns = named;
    }
}

pub(super) fn is_blank(line: &[String]) -> bool {
    line.iter().all(|text| text.trim().is_empty())
}

fn is_number(text: &str) -> bool {
    parse::number(text, Domain::Any).is_ok()
}

/// Whether `text` is a number if its one comma is a decimal point.
fn has_comma_alone(text: &str) -> bool {
    text.contains(',') && is_number(&text.replace(',', "."))
}

/// Line by line, since a blank line is a blank cell here and nothing to a CSV reader.
pub(super) fn split<'a>(lines: impl Iterator<Item = &'a str>, delimiter: u8) -> Vec<Vec<String>> {
    let undefused = |text: &str| {
        text.strip_prefix('\'').filter(|rest| rest.starts_with(FORMULA_STARTS)).unwrap_or(text).to_owned()
    };
    let cells = |line: &str| {
        let mut reader =
            csv::ReaderBuilder::new().delimiter(delimiter).has_headers(false).from_reader(line.as_bytes());
        match reader.records().next() {
            Some(Ok(record)) => record.iter().map(undefused).collect(),
            _ => vec![String::new()],
        }
    };
    lines.map(cells).collect()
}

/// Where headings would be: the first line of several cells, or in a single column the first of all.
fn first_full_line(lines: &[Vec<String>]) -> Option<usize> {
    let filled = |line: &Vec<String>| line.iter().filter(|text| !text.trim().is_empty()).count();
    lines.iter().position(|line| filled(line) > 1).or_else(|| lines.iter().position(|line| filled(line) > 0))
}

/// None are headings in a line that holds a number.
fn known_headings(layout: &Layout, line: &[String]) -> usize {
    if line.iter().any(|text| is_number(RateUnit::split_off(text).map_or(text, |(bare, _)| bare))) {
        return 0;
    }
    line.iter().filter_map(|text| column_headed(layout, text)).count()
}

/// By the table's heading, GWM's name or a usual word, in any case and with or without a unit.
fn column_headed(layout: &Layout, heading: &str) -> Option<&'static Column> {
    let words = heading.split(['(', '[', ',']).next()?.replace(['_', '.'], " ").trim().to_lowercase();
    let is_other_name = |column: &&Column| {
        // A relation's keywords are its values.
        (column.attribute != Attribute::Relation && column.keyword.eq_ignore_ascii_case(&words))
            || other_headings(column.attribute).contains(&words.as_str())
    };
    let columns = || layout.columns().filter(|_| !words.is_empty());
    columns()
        .find(|column| column.heading.eq_ignore_ascii_case(&words))
        .or_else(|| columns().find(is_other_name))
}

fn other_headings(attribute: Attribute) -> &'static [&'static str] {
    match attribute {
        Attribute::Name => &["well", "well name", "well id", "id", "label", "site", "variable", "constraint"],
        Attribute::Kind => &["type", "kind"],
        Attribute::X => &["easting", "east", "x coordinate", "utm x", "utm e"],
        Attribute::Y => &["northing", "north", "y coordinate", "utm y", "utm n"],
        Attribute::Cell => &["node", "icell2d"],
        Attribute::Periods => &["period", "periods", "stress period", "stress periods"],
        Attribute::Number(Knob::Minimum) => &["min", "min rate", "minimum rate", "qmin"],
        Attribute::Number(Knob::Maximum) => &["max", "max rate", "maximum rate", "qmax", "capacity"],
        Attribute::Number(Knob::Cost) => &["cost", "unit cost", "coefficient"],
        Attribute::Number(Knob::Bound) => &["bound"],
        Attribute::Radius => &["well radius"],
        Attribute::Screens => &["screens", "screened interval"],
        Attribute::Terms => &["terms"],
        Attribute::Members => &["members"],
        _ => &[],
    }
}
