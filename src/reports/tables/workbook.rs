//! Every table of a solution in one Excel workbook.

use rust_xlsxwriter::{Format, Workbook, Worksheet, XlsxError};

use super::{Kind, Table, Value, realizations, table};
use crate::manage::Solution;
use crate::model::Project;

/// In characters.
const COLUMN_WIDTH: f64 = 14.0;
const LONGEST_TEXT: usize = 32_000;

/// The bytes of an `.xlsx` file. An error is a sentence for the user.
pub fn workbook(project: &Project, solution: &Solution) -> Result<Vec<u8>, String> {
    let mut tables = Vec::from(Kind::ALL.map(|kind| (kind.title(), table(kind, project, solution))));
    if let Some(assessment) = &solution.assessment {
        tables.extend(realizations::tables(project, assessment));
    }
    sheets(&tables.iter().map(|(title, table)| (*title, table)).collect::<Vec<_>>())
}

/// The same, of any tables with their titles.
pub fn sheets(tables: &[(&str, &Table)]) -> Result<Vec<u8>, String> {
    let write = || {
        let mut book = Workbook::new();
        for (title, table) in tables {
            fill(book.add_worksheet().set_name(*title)?, table)?;
        }
        book.save_to_buffer()
    };
    write().map_err(|error| format!("The workbook cannot be written: {error}"))
}

fn fill(sheet: &mut Worksheet, table: &Table) -> Result<(), XlsxError> {
    let bold = Format::new().set_bold();
    for (column, heading) in (0..).zip(&table.headings) {
        let heading = &heading[..heading.floor_char_boundary(LONGEST_TEXT)];
        sheet.write_string_with_format(0, column, heading, &bold)?.set_column_width(column, COLUMN_WIDTH)?;
    }
    for (row, values) in (1..).zip(&table.rows) {
        for (column, value) in (0..).zip(values) {
            match value {
                Value::Text(text) => {
                    sheet.write_string(row, column, &text[..text.floor_char_boundary(LONGEST_TEXT)])?
                }
                Value::Number(number) => sheet.write_number(row, column, *number)?,
                Value::Empty => sheet,
            };
        }
    }
    sheet.set_freeze_panes(1, 0).map(drop)
}
