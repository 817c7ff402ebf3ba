//! PEST++'s binary matrices (`.jcb`, `.bin`), whose rows are realizations.
//!
//! Each starts with three integers. Columns, rows and values, the first two negative, start PEST's sparse form; all
//! positive, the form with long names; and 0 with the negative number of columns twice, the dense form.

use crate::formats::text::base_name;
use crate::model::{MAX_REALIZATIONS, MAX_TABLE_VALUES, RealizationTable, TableRealization};

const DAMAGED: &str = "expected a matrix in one of PEST++'s binary forms, and this is another file or is cut \
                       short: save the table as CSV";
/// Of the names of columns and of rows.
const SHORT_NAMES: [usize; 2] = [12, 20];
const LONG_NAMES: [usize; 2] = [200; 2];

/// Text has no two zeros, or three bytes of 255, together.
pub(super) fn is_matrix(bytes: &[u8]) -> bool {
    matches!(bytes, [_, _, 0, 0, ..] | [_, _, 0xff, 0xff, ..])
}

struct Bytes<'a>(&'a [u8]);

impl Bytes<'_> {
    fn take<const N: usize>(&mut self) -> Option<[u8; N]> {
        self.0.split_off(..N)?.try_into().ok()
    }

    fn integer(&mut self) -> Option<i32> {
        self.take().map(i32::from_le_bytes)
    }

    fn count(&mut self) -> Option<usize> {
        self.integer()?.try_into().ok()
    }

    fn real(&mut self) -> Option<f64> {
        self.take().map(f64::from_le_bytes)
    }

    fn name(&mut self, length: usize) -> Option<String> {
        Some(String::from_utf8_lossy(self.0.split_off(..length)?).trim_matches([' ', '\0']).into())
    }
}

pub(super) fn read(file_name: &str, bytes: &[u8]) -> Result<RealizationTable, String> {
    let mut bytes = Bytes(bytes);
    let [Some(first), Some(second), Some(third)] = [(); 3].map(|()| bytes.integer()) else {
        return Err(DAMAGED.into());
    };
    let [columns, rows] = [first, second].map(|count| count.unsigned_abs() as usize);
    if first != 0 && (rows > MAX_REALIZATIONS || columns.saturating_mul(rows) > MAX_TABLE_VALUES) {
        return Err(format!(
            "a table can have {MAX_REALIZATIONS} realizations, and {MAX_TABLE_VALUES} values"
        ));
    }
    let read = match first {
        0 => dense(&mut bytes, rows),
        _ => sparse(&mut bytes, [columns, rows], third, first > 0),
    };
    let (parameters, realizations) = read.ok_or(DAMAGED)?;
    Ok(RealizationTable { name: base_name(file_name).into(), parameters, realizations })
}

fn dense(bytes: &mut Bytes, columns: usize) -> Option<(Vec<String>, Vec<TableRealization>)> {
    let lengths: Vec<usize> = (0..columns).map(|_| bytes.count()).collect::<Option<_>>()?;
    let parameters = lengths.into_iter().map(|length| bytes.name(length)).collect::<Option<_>>()?;
    let mut realizations = Vec::new();
    while !bytes.0.is_empty() && realizations.len() <= MAX_REALIZATIONS {
        let length = bytes.count()?;
        let name = bytes.name(length)?;
        realizations.push(TableRealization {
            name,
            values: (0..columns).map(|_| bytes.real()).collect::<Option<_>>()?,
        });
    }
    Some((parameters, realizations))
}

/// What is left out is 0.
fn sparse(
    bytes: &mut Bytes,
    [columns, rows]: [usize; 2],
    count: i32,
    has_long_names: bool,
) -> Option<(Vec<String>, Vec<TableRealization>)> {
    let mut values = vec![vec![0.0; columns]; rows];
    for _ in 0..count {
        let (row, column) = if has_long_names {
            (bytes.count()?, bytes.count()?)
        } else {
            let place = bytes.count()?.checked_sub(1)?;
            (place.checked_rem(rows)?, place / rows)
        };
        *values.get_mut(row)?.get_mut(column)? = bytes.real()?;
    }
    let [column_name, row_name] = if has_long_names { LONG_NAMES } else { SHORT_NAMES };
    let parameters = (0..columns).map(|_| bytes.name(column_name)).collect::<Option<_>>()?;
    let named =
        values.into_iter().map(|values| Some(TableRealization { name: bytes.name(row_name)?, values }));
    Some((parameters, named.collect::<Option<_>>()?))
}
