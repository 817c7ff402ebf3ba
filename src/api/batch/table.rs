//! Scenarios from a table, as spreadsheets save it.

use std::collections::HashSet;

use super::Scenario;
use crate::api::setting::{Change, Meaning, Operation};
use crate::api::{Error, Project};
use crate::formats::sheet::{self, DecimalMark, Row};
use crate::formats::text::decode;
use crate::formats::{is_zip, whole_file};
use crate::model::{self, Diagnostic, LengthUnit, RateUnit, Tally};
use crate::reports::labels;

const MOST_SCENARIOS: usize = 100_000;
/// Headings of the scenarios' names, and of remarks that are passed over.
const OF_NAMES: [&str; 6] = ["", "scenario", "name", "case", "run", "id"];
const OF_REMARKS: [&str; 6] = ["note", "notes", "comment", "comments", "description", "remarks"];

/// A heading, taken apart: `Q1* (L/s)`.
struct Heading<'a> {
    name: &'a str,
    is_factor: bool,
    unit: &'a str,
}

/// A column of numbers.
struct Column<'a> {
    place: usize,
    heading: Heading<'a>,
    /// How many of the model's units make one of the column's.
    size: f64,
}

impl Project {
    /// Reads a table of scenarios from CSV, also as spreadsheets save it. The first column may hold their names.
    ///
    /// Each other heading is a name as for [`set`](Self::set), with a final `*` over factors. An empty cell changes
    /// nothing. An unknown heading is an error, but a cell that is no number fails only its own scenario.
    pub fn read_scenarios(&self, file_name: &str, table: &[u8]) -> Result<Vec<Scenario>, Error> {
        self.scenarios_in(file_name, table).map_err(Error::of_diagnostics)
    }

    #[doc(hidden)]
    pub fn scenarios_in(&self, file: &str, bytes: &[u8]) -> Result<Vec<Scenario>, Vec<Diagnostic>> {
        let refuse = |message: &str| vec![Diagnostic::error(message).at(whole_file(file))];
        if is_zip(bytes) {
            return Err(refuse("expected a table in CSV, found a workbook or a zip: save the table as CSV"));
        }
        let (text, empty) =
            (decode(bytes), || refuse("expected a row of headings, and a row for each scenario"));
        let is_known = |cell: &str| {
            self.meaning(Heading::of(self, cell).name).is_ok()
                || !cell.is_empty() && is_one_of(&OF_NAMES, cell)
        };
        let (delimiter, titles) = sheet::layout(&text, &is_known).ok_or_else(empty)?;
        let mut all = sheet::rows(&text, delimiter).skip(titles);
        let headings = all.next().ok_or_else(empty)?;
        let mut body: Vec<_> =
            all.filter(|row| row.cells != headings.cells).take(MOST_SCENARIOS + 2).collect();
        let units = body.first().is_some_and(Row::holds_units).then(|| body.remove(0));
        if body.is_empty() {
            return Err(empty());
        } else if body.len() > MOST_SCENARIOS {
            return Err(refuse(&format!("a table can have {MOST_SCENARIOS} scenarios")));
        }
        let (names, columns) = self.columns(file, &headings, units.as_ref(), &body)?;
        let numbers =
            body.iter().flat_map(|row| columns.iter().filter_map(|column| row.cells.get(column.place)));
        let numbers: Vec<String> = numbers.map(|cell| marks_apart(cell).0.to_owned()).collect();
        let mark = DecimalMark::of(numbers.iter(), delimiter);
        let scenario = |(index, row): (usize, &Row)| {
            let name = names.map(|place| row.cell(place)).filter(|name| !name.is_empty());
            let changes = columns.iter().map(|column| column.change(file, row, mark));
            let excess = (row.cells.len() > headings.cells.len()).then(|| {
                let message =
                    "this value has no heading: if a comma is its decimal mark, write a point".into();
                columns[0].unreadable(row.error(file, Some(headings.cells.len()), message))
            });
            let name = name.map_or_else(|| (index + 1).to_string(), str::to_owned);
            Scenario { name, changes: changes.chain(excess).collect() }
        };
        Ok(body.iter().enumerate().map(scenario).collect())
    }

    /// The place of the names, if there are any, and the columns of numbers.
    fn columns<'a>(
        &self,
        file: &str,
        headings: &'a Row,
        units: Option<&'a Row>,
        body: &[Row],
    ) -> Result<(Option<usize>, Vec<Column<'a>>), Vec<Diagnostic>> {
        let cells = |place| body.iter().map(move |row| row.cell(place)).filter(|cell| !cell.is_empty());
        let (mut names, mut columns, mut seen, mut errors) =
            (None, Vec::new(), HashSet::new(), Tally::default());
        // Columns that are blank throughout are margins.
        let used = headings
            .cells
            .iter()
            .enumerate()
            .filter(|&(place, text)| !text.is_empty() || cells(place).next().is_some());
        for (order, (place, text)) in used.enumerate() {
            let mut heading = Heading::of(self, text);
            if let Some(unit) = units.map(|row| row.cell(place)).filter(|unit| !unit.is_empty()) {
                heading.unit = unit.trim_matches(['(', ')', '[', ']']);
            }
            // Numbers under an unknown heading are those of a mistyped name.
            let has_words = cells(place).next().is_some()
                && !cells(place).any(|cell| sheet::is_number(marks_apart(cell).0));
            let fault = match self.meaning(heading.name) {
                Err(_) if order == 0 && (has_words || is_one_of(&OF_NAMES, text)) => {
                    names = Some(place);
                    continue;
                }
                Err(_) if is_one_of(&OF_REMARKS, text) || text.starts_with('#') => continue,
                Err(_) if text.is_empty() => "these values have no heading".to_owned(),
                Err(cause) => cause,
                Ok(meaning) if !seen.insert((meaning.clone(), heading.is_factor)) => {
                    format!("`{text}` is a second column for the same number: keep one")
                }
                Ok(meaning) => match heading.size(&self.0, &meaning) {
                    Ok(size) => {
                        columns.push(Column { place, heading, size });
                        continue;
                    }
                    Err(cause) => cause,
                },
            };
            errors.add((), headings.error(file, Some(place), fault));
        }
        match errors.finish() {
            errors if !errors.is_empty() => Err(errors),
            _ if columns.is_empty() => {
                Err(vec![headings.error(file, None, "expected a column for each number that changes".into())])
            }
            _ => Ok((names, columns)),
        }
    }
}

fn is_one_of(words: &[&str], heading: &str) -> bool {
    words.iter().any(|word| word.eq_ignore_ascii_case(heading))
}

/// The number in a cell, whether it is marked as a factor (`*1.1`, `x1.1`), and whether as a percentage.
fn marks_apart(cell: &str) -> (&str, bool, bool) {
    let factor = cell.strip_prefix("*=").or_else(|| cell.strip_prefix(['*', 'x', '×']));
    let number = factor.unwrap_or(cell);
    (number.strip_suffix('%').unwrap_or(number).trim(), factor.is_some(), number.ends_with('%'))
}

impl<'a> Heading<'a> {
    fn of(project: &Project, text: &'a str) -> Self {
        // A name may itself end in brackets.
        let with_unit = text.strip_suffix([')', ']']).filter(|_| project.meaning(text).is_err());
        let (name, unit) = with_unit.and_then(|text| text.rsplit_once(['(', '['])).unwrap_or((text, ""));
        let factor = name.trim_end().trim_end_matches('=').strip_suffix('*');
        let is_factor = factor.is_some() || unit.trim().eq_ignore_ascii_case("factor");
        Self { name: factor.unwrap_or(name).trim(), is_factor, unit: unit.trim() }
    }

    /// A unit of rate or of length is converted. Any other is taken to be the model's own.
    fn size(&self, project: &model::Project, meaning: &Meaning) -> Result<f64, String> {
        if self.unit == "%" {
            return Ok(0.01);
        }
        let flow = &*project.flow;
        let Some(own) = meaning.unit(project).filter(|_| !self.is_factor) else { return Ok(1.0) };
        let lengths = [LengthUnit::Feet, LengthUnit::Meters, LengthUnit::Centimeters];
        let length = lengths.into_iter().find(|length| length.symbol().eq_ignore_ascii_case(self.unit));
        let size = match (RateUnit::parse(self.unit), length) {
            (Some(rate), _) if own == labels::rate_unit(flow) => rate.factor(flow),
            (_, Some(length)) if own == labels::length_unit(flow) => {
                length.metres().zip(flow.grid.length_unit.metres()).map(|(theirs, ours)| theirs / ours)
            }
            (None, None) => Some(1.0),
            _ if own.is_empty() => Some(1.0),
            _ => None,
        };
        size.ok_or_else(|| format!("{} is in {own}, and {} cannot be turned into that", self.name, self.unit))
    }
}

impl Column<'_> {
    fn change(&self, file: &str, row: &Row, mark: DecimalMark) -> Change {
        let cell = row.cell(self.place);
        let (number, is_marked, is_percentage) = marks_apart(cell);
        let number = if sheet::is_number(number) { number } else { cell };
        let operation =
            match mark.read(number).map(|number| if is_percentage { number / 100.0 } else { number }) {
                _ if cell.is_empty() => Operation::Keep,
                Ok(factor) if is_marked => Operation::Scale(factor),
                Ok(number) => {
                    let number =
                        if is_percentage && self.heading.unit == "%" { number } else { number * self.size };
                    if self.heading.is_factor { Operation::Scale(number) } else { Operation::Set(number) }
                }
                Err(fault) => {
                    let message = format!("the value of `{}` {fault}", self.heading.name);
                    return self.unreadable(row.error(file, Some(self.place), message));
                }
            };
        Change { name: self.heading.name.to_owned(), operation }
    }

    fn unreadable(&self, error: Diagnostic) -> Change {
        Change { name: self.heading.name.to_owned(), operation: Operation::Unreadable(error.to_string()) }
    }
}
