//! MODFLOW's arrays: a control record, and the values that it points to.

use super::format::Format;
use super::number::{is_not_a_number, parse_field};
use super::rows::RowReader;
use super::{Input, Record, Result, TextFile, format_number, parse_integer, parse_real};
use crate::model::{Field, Grid, LARGEST_VALUE};

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Shape {
    pub rows: usize,
    pub columns: usize,
}

impl Shape {
    pub fn of(grid: &Grid) -> Self {
        Self { rows: grid.rows(), columns: grid.columns() }
    }

    /// A one-dimensional array.
    pub fn line(columns: usize) -> Self {
        Self { rows: 1, columns }
    }

    pub(crate) fn len(self) -> usize {
        self.rows * self.columns
    }
}

/// What an array holds: `f64` or `i32`. A real may be NaN, which validation refuses where it counts.
pub trait ArrayValue: Copy + Default + PartialEq {
    const IS_REAL: bool;
    fn parse(word: &str) -> Option<Self>;
    fn parse_field(word: &str, decimals: i32, scale: i32) -> Option<Self>;
    fn binary_size(real_size: usize) -> usize;
    fn from_bytes(bytes: &[u8]) -> Option<Self>;
    fn times(self, factor: Self) -> Option<Self>;
    fn format(self) -> String;
}

impl ArrayValue for f64 {
    const IS_REAL: bool = true;

    fn parse(word: &str) -> Option<Self> {
        parse_real(word).or_else(|| is_not_a_number(word).then_some(f64::NAN))
    }

    fn parse_field(word: &str, decimals: i32, scale: i32) -> Option<Self> {
        parse_field(word, decimals, scale).or_else(|| is_not_a_number(word).then_some(f64::NAN))
    }

    fn binary_size(real_size: usize) -> usize {
        real_size
    }

    fn from_bytes(bytes: &[u8]) -> Option<Self> {
        let single = bytes.try_into().map(|bytes| f32::from_le_bytes(bytes).into());
        single.or_else(|_| bytes.try_into().map(f64::from_le_bytes)).ok()
    }

    fn times(self, factor: Self) -> Option<Self> {
        Some(self * factor)
            .filter(|product| product.is_finite() || self.is_nan() || self.abs() >= LARGEST_VALUE)
    }

    fn format(self) -> String {
        format_number(self)
    }
}

impl ArrayValue for i32 {
    const IS_REAL: bool = false;

    fn parse(word: &str) -> Option<Self> {
        parse_integer(word)?.try_into().ok()
    }

    fn parse_field(word: &str, _: i32, _: i32) -> Option<Self> {
        Self::parse(word)
    }

    fn binary_size(_: usize) -> usize {
        4
    }

    fn from_bytes(bytes: &[u8]) -> Option<Self> {
        bytes.try_into().ok().map(i32::from_le_bytes)
    }

    fn times(self, factor: Self) -> Option<Self> {
        self.checked_mul(factor)
    }

    fn format(self) -> String {
        self.to_string()
    }
}

/// Where a control record says that the values are.
enum Place {
    Internal,
    Unit(i64),
    File(String),
}

/// Reads the array whose control record comes next in `file`. `what` names it for errors.
/// A fault that does not lose the place in `file` goes to `input`, and leaves zeros in the array.
pub fn read_array<T: ArrayValue>(
    input: &mut Input,
    file: &TextFile,
    shape: Shape,
    what: &str,
) -> Result<Field<T>> {
    let control = format!("the control record of {what} (CONSTANT, INTERNAL, EXTERNAL or OPEN/CLOSE)");
    let mut record = file.record(&control)?;
    let place = if record.take_keyword("CONSTANT") {
        return Ok(constant(input, record, what));
    } else if record.take_keyword("INTERNAL") {
        Place::Internal
    } else if record.take_keyword("EXTERNAL") {
        Place::Unit(record.integer("a unit number")?)
    } else if record.take_keyword("OPEN/CLOSE") {
        Place::File(record.word("a file name")?)
    } else {
        record = with_numeric_control(record);
        match record.integer(&control)? {
            0 => return Ok(constant(input, record, what)),
            unit => Place::Unit(unit),
        }
    };
    input.spend(shape.len()).map_err(|error| error.at(record.source()))?;
    let is_apart = match place {
        Place::Internal => false,
        Place::Unit(unit) => !input.is_open_on(unit, file),
        Place::File(_) => true,
    };
    let field = read_values_at(input, file, place, &mut record, shape, what).map(Field::from_cells);
    if is_apart { Ok(input.keep(field).unwrap_or_default()) } else { field }
}

fn constant<T: ArrayValue>(input: &mut Input, mut record: Record, what: &str) -> Field<T> {
    let value = last_value(&mut record, &format!("the value of {what}"));
    Field::Uniform(input.keep(value).unwrap_or_default())
}

/// The old control record has two fields of ten columns, and the format may touch the second.
fn with_numeric_control(record: Record) -> Record {
    let format_start = record.text().find('(');
    if format_start.is_some_and(|start| start < 20) { record } else { record.in_columns(&[10, 10]) }
}

fn read_values_at<T: ArrayValue>(
    input: &mut Input,
    file: &TextFile,
    place: Place,
    control: &mut Record,
    shape: Shape,
    what: &str,
) -> Result<Vec<T>> {
    let named_at = control.source();
    let factor: T = last_value(control, &format!("the multiplier of {what}"))?;
    let format = control.format();
    let mut values: Vec<T> = match (place, format.to_ascii_uppercase().as_str()) {
        (Place::Unit(unit @ ..0), _) | (Place::Unit(unit), "(BINARY)") => {
            input.binary_unit(unit.saturating_abs(), control)?.read(shape, what)?
        }
        (Place::File(name), "(BINARY)") => input.open_binary(&name, &named_at)?.read(shape, what)?,
        (place, layout) => {
            let expected = || control.expected(&format!("a format for {what}, such as (FREE) or (10E12.4)"));
            let format =
                (layout != "(FREE)").then(|| Format::parse(layout).ok_or_else(expected)).transpose()?;
            let data = match place {
                Place::Internal => file.clone(),
                Place::Unit(unit) => input.unit(unit, control)?,
                Place::File(name) => input.open(&name, &named_at)?,
            };
            let mut reader = RowReader::new(&data);
            let outcome = reader.rows(format.as_ref(), shape, what);
            reader.mistyped.into_iter().for_each(|fault| input.report(fault));
            outcome.map(|()| reader.values)?
        }
    };
    // MODFLOW takes a multiplier of 0 to mean none.
    if factor != T::default() {
        for value in &mut values {
            let overflow = || control.error(format!("{what} is too large once multiplied"));
            *value = value.times(factor).ok_or_else(overflow)?;
        }
    }
    Ok(values)
}

/// A value that is 0 if the line ends before it.
fn last_value<T: ArrayValue>(record: &mut Record, what: &str) -> Result<T> {
    let value = record.next_number(what, T::parse)?;
    if T::IS_REAL {
        record.refuse_commas(what)?;
    }
    Ok(value.unwrap_or_default())
}

/// Appends the array, exactly, with `label` after its control record.
pub fn write_array<T: ArrayValue>(out: &mut String, field: &Field<T>, shape: Shape, label: &str) {
    if let Field::Uniform(value) = *field {
        return out.push_str(&format!("CONSTANT {}  {label}\n", value.format()));
    }
    out.push_str(&format!("INTERNAL 1 (FREE) -1  {label}\n"));
    let per_line = if T::IS_REAL { 10 } else { 40 };
    for (index, value) in field.iter(shape.len()).enumerate() {
        let column = index % shape.columns + 1;
        out.push_str(&value.format());
        out.push(if column == shape.columns || column.is_multiple_of(per_line) { '\n' } else { ' ' });
    }
}
