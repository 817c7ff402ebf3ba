//! Results as tables, for spreadsheets.

mod places;
mod realizations;
mod results;
mod workbook;

pub use places::Location;
pub use results::{Kind, table};
pub use workbook::{sheets, workbook};

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Table {
    pub headings: Vec<String>,
    pub rows: Vec<Vec<Value>>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Value {
    Text(String),
    /// Finite.
    Number(f64),
    Empty,
}

impl From<&str> for Value {
    fn from(text: &str) -> Self {
        if text.is_empty() { Self::Empty } else { Self::Text(text.into()) }
    }
}

impl From<String> for Value {
    fn from(text: String) -> Self {
        text.as_str().into()
    }
}

impl From<f64> for Value {
    fn from(number: f64) -> Self {
        if number.is_finite() { Self::Number(number + 0.0) } else { Self::Empty }
    }
}

impl<T: Into<Self>> From<Option<T>> for Value {
    fn from(value: Option<T>) -> Self {
        value.map_or(Self::Empty, Into::into)
    }
}

impl Table {
    pub fn new(headings: &[&str], rows: Vec<Vec<Value>>) -> Self {
        Self { headings: headings.iter().map(|&heading| heading.into()).collect(), rows }
    }

    /// Numbers are written in full, with a decimal point.
    pub fn csv(&self) -> String {
        let mut writer = csv::WriterBuilder::new().flexible(true).from_writer(Vec::new());
        let headings = self.headings.iter().map(|heading| as_text(heading)).collect();
        let rows = self.rows.iter().map(|row| row.iter().map(field).collect::<Vec<_>>());
        for record in [headings].into_iter().chain(rows) {
            writer.write_record(record).expect("memory takes any record");
        }
        String::from_utf8_lossy(&writer.into_inner().unwrap_or_default()).into_owned()
    }
}

fn field(value: &Value) -> String {
    match value {
        Value::Text(text) => as_text(text),
        Value::Number(number) if *number == 0.0 || (1e-5..1e15).contains(&number.abs()) => number.to_string(),
        Value::Number(number) => format!("{number:e}"),
        Value::Empty => String::new(),
    }
}

/// A spreadsheet would run a name that starts like a formula.
fn as_text(text: &str) -> String {
    let is_formula = text.trim_start().starts_with(['=', '+', '-', '@']);
    if is_formula { format!("'{text}") } else { text.into() }
}
