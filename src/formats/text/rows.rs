//! The values of an array, in free format or under a Fortran format. Each row starts a line.

use super::format::{Edit, Format};
use super::record::Omission;
use super::{ArrayValue, Record, Result, Shape, TextFile};
use crate::model::Diagnostic;

/// An array with more mistyped numbers than this has lost its place.
const MOST_MISTYPED: usize = 10;
const CONTROL_WORDS: [&str; 4] = ["CONSTANT", "INTERNAL", "EXTERNAL", "OPEN/CLOSE"];

pub(super) struct RowReader<'a, T> {
    file: &'a TextFile,
    pub values: Vec<T>,
    /// Numbers that could not be read, and stand as zeros in `values`.
    pub mistyped: Vec<Diagnostic>,
    has_omissions: bool,
}

/// Reads `count` values in free format from as many lines as they take.
pub fn read_values<T: ArrayValue>(file: &TextFile, count: usize, what: &str) -> Result<Vec<T>> {
    read_line_of_values(file, None, count, what)
}

/// Reads `count` values under a Fortran format that is known to be valid.
pub fn read_in_format<T: ArrayValue>(
    file: &TextFile,
    format: &str,
    count: usize,
    what: &str,
) -> Result<Vec<T>> {
    read_line_of_values(file, Format::parse(format).as_ref(), count, what)
}

fn read_line_of_values<T: ArrayValue>(
    file: &TextFile,
    format: Option<&Format>,
    count: usize,
    what: &str,
) -> Result<Vec<T>> {
    let mut reader = RowReader::new(file);
    let outcome = reader.row(format, count, what);
    reader.mistyped.into_iter().next().map_or(outcome, Err).map(|()| reader.values)
}

impl<'a, T: ArrayValue> RowReader<'a, T> {
    pub fn new(file: &'a TextFile) -> Self {
        Self { file, values: Vec::new(), mistyped: Vec::new(), has_omissions: false }
    }

    pub fn rows(&mut self, format: Option<&Format>, shape: Shape, what: &str) -> Result<()> {
        let number = if T::IS_REAL { "a number" } else { "a whole number" };
        for row in 1..=shape.rows {
            let place = if shape.rows > 1 { format!("row {row} of ") } else { String::new() };
            self.row(format, shape.columns, &format!("{number} in {place}{what}"))?;
        }
        Ok(())
    }

    fn row(&mut self, format: Option<&Format>, count: usize, what: &str) -> Result<()> {
        let end = self.values.len() + count;
        if let Some(format) = format {
            return self.formatted_row(format, end, what);
        }
        let mut after_value = false;
        while self.values.len() < end {
            let mut line = self.file.line(what)?;
            while self.values.len() < end {
                if let Some(omission) = line.take_omission(&mut after_value) {
                    self.omit(&line, omission, end);
                } else if self.word(&mut line, what)? {
                    after_value = true;
                } else {
                    break;
                }
            }
        }
        Ok(())
    }

    fn omit(&mut self, line: &Record, omission: Omission, end: usize) {
        let (filled, mark) = match omission {
            Omission::Values(count) => (end.min(self.values.len().saturating_add(count)), "an empty place"),
            Omission::Rest => (end, "a slash, which ends the row,"),
        };
        self.values.resize(filled, T::default());
        if !std::mem::replace(&mut self.has_omissions, true) {
            let message = format!("{mark} leaves values of this array out, and they are taken to be 0");
            self.file.doubt("omitted", line.warning(message));
        }
    }

    /// Takes the next word of a line, if it has one.
    fn word(&mut self, record: &mut Record, what: &str) -> Result<bool> {
        let value = match record.next_number(what, T::parse) {
            Err(fault) if record.give_back_slash() => T::parse(record.last_word()).map(Some).ok_or(fault),
            other => other,
        };
        match value {
            Ok(None) => return Ok(false),
            Ok(Some(value)) => self.values.push(value),
            // A word without a digit is likely the next control record.
            Err(mut fault) if !record.last_word().contains(char::is_numeric) => {
                if CONTROL_WORDS.iter().any(|word| word.eq_ignore_ascii_case(record.last_word())) {
                    fault.message += ": fewer values come before this array than are needed";
                }
                return Err(fault);
            }
            Err(fault) if self.mistyped.len() == MOST_MISTYPED => return Err(fault),
            Err(fault) => {
                self.mistyped.push(fault);
                self.values.push(T::default());
            }
        }
        if T::IS_REAL {
            record.refuse_commas(what)?;
        }
        Ok(true)
    }

    fn formatted_row(&mut self, format: &Format, end: usize, what: &str) -> Result<()> {
        let (mut edits, mut scale) = (format.edits(), 0);
        while self.values.len() < end {
            let mut line = self.file.line(what)?;
            let (mut words, start) = (line.clone(), self.values.len());
            let (mut misfit, mut cut) = (None, None);
            while self.values.len() < end {
                match edits.next() {
                    Some(Edit::Numbers { count, width, decimals, .. }) => {
                        for _ in 0..count.min(end - self.values.len()) {
                            let value = match line.field(width) {
                                "" => Some(T::default()),
                                word => T::parse_field(word, decimals, scale),
                            };
                            if value.is_none() && misfit.is_none() {
                                misfit = Some(line.expected(what));
                            }
                            self.values.push(value.unwrap_or_default());
                            if cut.is_none() && line.is_inside_word(width) {
                                cut = Some((line.clone(), (self.values.len() < end).then_some(width)));
                            }
                        }
                    }
                    Some(Edit::Skip(width)) => _ = line.field(width),
                    Some(Edit::Scale(power)) => scale = power,
                    Some(Edit::NextLine) | None => break,
                }
            }
            // Values that tabs or commas have pushed out of their columns are good if all are there.
            if misfit.is_some() || line.has_passed_tab() {
                let line_end = self.values.len();
                self.values.truncate(start);
                while self.values.len() < line_end && self.word(&mut words, what)? {}
                if self.values.len() < line_end {
                    return Err(misfit.unwrap_or_else(|| words.expected(what)));
                }
            } else if let Some((place, next_width)) = cut {
                place.doubt_cut_number(next_width);
            }
        }
        Ok(())
    }
}
