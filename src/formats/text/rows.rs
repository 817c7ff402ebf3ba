//! The values of an array, in free format or under a Fortran format. Each row starts a line.

use super::format::{Edit, Format};
use super::{ArrayValue, Record, Result, Shape, TextFile};

pub(super) fn read_rows<T: ArrayValue>(
    file: &TextFile,
    format: Option<&Format>,
    shape: Shape,
    what: &str,
) -> Result<Vec<T>> {
    let mut values = Vec::new();
    for row in 1..=shape.rows {
        let what = match (shape.rows, T::IS_REAL) {
            (1, _) => format!("a value of {what}"),
            (_, true) => format!("a number in row {row} of {what}"),
            (_, false) => format!("a whole number in row {row} of {what}"),
        };
        let end = row * shape.columns;
        match format {
            Some(format) => extend_formatted(&mut values, end, file, format, &what)?,
            None => extend_free(&mut values, end, file, &what)?,
        }
    }
    Ok(values)
}

/// Reads `count` values in free format from as many lines as they take.
pub fn read_values<T: ArrayValue>(file: &TextFile, count: usize, what: &str) -> Result<Vec<T>> {
    let mut values = Vec::new();
    extend_free(&mut values, count, file, what)?;
    Ok(values)
}

/// Reads `count` values under a Fortran format that is known to be valid.
pub fn read_in_format<T: ArrayValue>(
    file: &TextFile,
    format: &str,
    count: usize,
    what: &str,
) -> Result<Vec<T>> {
    read_rows(file, Format::parse(format).as_ref(), Shape::line(count), what)
}

fn extend_free<T: ArrayValue>(values: &mut Vec<T>, end: usize, file: &TextFile, what: &str) -> Result<()> {
    while values.len() < end {
        extend_with_words(values, end, &mut file.record(what)?, what)?;
    }
    Ok(())
}

fn extend_with_words<T: ArrayValue>(
    values: &mut Vec<T>,
    end: usize,
    record: &mut Record,
    what: &str,
) -> Result<()> {
    while values.len() < end
        && let Some(value) = record.next_number(what, T::parse)?
    {
        if T::IS_REAL {
            record.refuse_decimal_comma(what)?;
        }
        values.push(value);
    }
    Ok(())
}

fn extend_formatted<T: ArrayValue>(
    values: &mut Vec<T>,
    end: usize,
    file: &TextFile,
    format: &Format,
    what: &str,
) -> Result<()> {
    let mut edits = format.edits();
    let mut scale = 0;
    while values.len() < end {
        let mut line = file.line(what)?;
        let (mut words, start) = (line.clone(), values.len());
        let mut misfit = None;
        while values.len() < end {
            match edits.next() {
                Some(Edit::Numbers { count, width, decimals }) => {
                    for _ in 0..count.min(end - values.len()) {
                        let value = match line.field(width) {
                            "" => Some(T::default()),
                            word => T::parse_field(word, decimals, scale),
                        };
                        if value.is_none() && misfit.is_none() {
                            misfit = Some(line.expected(what));
                        }
                        values.push(value.unwrap_or_default());
                    }
                }
                Some(Edit::Skip(width)) => _ = line.field(width),
                Some(Edit::Scale(power)) => scale = power,
                Some(Edit::NextLine) | None => break,
            }
        }
        // Values that tabs or commas have pushed out of their columns are good if all are there.
        if misfit.is_some() || line.text().contains('\t') {
            let line_end = values.len();
            values.truncate(start);
            extend_with_words(values, line_end, &mut words, what)?;
            if values.len() < line_end {
                return Err(misfit.unwrap_or_else(|| words.expected(what)));
            }
        }
    }
    Ok(())
}
