//! Blocks of cells to and from spreadsheets.

use super::{Entry, Row, TableKind, view};
use crate::editor::{Block, Editor, LimitKind, Setting, spell_unit};
use crate::wording;

/// Each new name is compared with all others, so a far larger paste would hold the page up.
const MOST_ROWS: usize = 10_000;
/// A spreadsheet runs a cell that starts with one of these.
const FORMULA_STARTS: [char; 6] = ['=', '+', '-', '@', '\t', '\r'];

fn defused(text: String) -> String {
    let is_number = text.parse::<f64>().is_ok_and(f64::is_finite);
    if text.starts_with(FORMULA_STARTS) && !is_number { format!("'{text}") } else { text }
}

fn undefused(text: &str) -> &str {
    text.strip_prefix('\'').filter(|rest| rest.starts_with(FORMULA_STARTS)).unwrap_or(text)
}

fn delimited(records: impl Iterator<Item = Vec<String>>, delimiter: u8) -> String {
    let mut writer = csv::WriterBuilder::new().delimiter(delimiter).from_writer(Vec::new());
    for record in records {
        writer
            .write_record(record.into_iter().map(defused))
            .expect("records of equal length, written to memory");
    }
    String::from_utf8_lossy(&writer.into_inner().unwrap_or_default()).into_owned()
}

/// Line by line, since a blank line is a blank cell here and nothing to a CSV reader.
fn read_block(text: &str) -> Vec<Vec<String>> {
    let cells = |line: &str| {
        let mut reader =
            csv::ReaderBuilder::new().delimiter(b'\t').has_headers(false).from_reader(line.as_bytes());
        match reader.records().next() {
            Some(Ok(record)) => record.iter().map(|cell| undefused(cell).to_owned()).collect(),
            _ => vec![String::new()],
        }
    };
    text.lines().map(cells).collect()
}

impl Editor {
    fn headings(&self, kind: TableKind) -> Vec<String> {
        let heading = |column: &super::Column| match column.dimension {
            "" => column.heading.to_owned(),
            dimension => format!("{} ({})", column.heading, spell_unit(dimension, &self.project.flow)),
        };
        kind.columns().iter().map(heading).collect()
    }

    fn texts(&self, kind: TableKind, block: &Block) -> impl Iterator<Item = Vec<String>> {
        let rows = kind.rows(&self.project).into_iter().take(block.rows.end).skip(block.rows.start);
        let columns = &kind.columns()[block.columns.clone()];
        rows.map(move |row| {
            columns.iter().map(|column| view(&self.project, row, column.attribute).text).collect()
        })
    }

    /// The whole table, with a byte-order mark by which Excel knows UTF-8.
    pub fn table_csv(&self, kind: TableKind) -> String {
        let whole = Block { rows: 0..usize::MAX, columns: 0..kind.columns().len() };
        format!(
            "\u{feff}{}",
            delimited(std::iter::once(self.headings(kind)).chain(self.texts(kind, &whole)), b',')
        )
    }

    pub fn copy_block(&self, kind: TableKind, block: &Block) -> String {
        delimited(self.texts(kind, block), b'\t')
    }

    /// Pastes tab-separated text at the corner of `target`, adding rows as needed. A single row or value is
    /// repeated over all of `target`, and a row of headings is skipped.
    pub fn paste_block(&mut self, kind: TableKind, target: &Block, text: &str) {
        if text.lines().nth(MOST_ROWS).is_some() {
            return self.refuse(format!("Paste up to {} at a time.", wording::count(MOST_ROWS, "row")));
        }
        let mut block = read_block(text);
        if block.first().is_some_and(|first| first[0] == self.headings(kind)[target.columns.start]) {
            block.remove(0);
        }
        self.enter_block("Paste", kind, target, block);
    }

    /// Copies the first row of `target` to its other rows.
    pub fn fill_down(&mut self, kind: TableKind, target: &Block) {
        let first = self.texts(kind, target).take(1).collect();
        self.enter_block("Fill down", kind, target, first);
    }

    pub fn fill_block(&mut self, kind: TableKind, target: &Block, text: &str) {
        self.enter_block("Fill cells", kind, target, vec![vec![text.to_owned()]]);
    }

    fn enter_block(&mut self, label: &str, kind: TableKind, target: &Block, mut block: Vec<Vec<String>>) {
        if let [only] = &mut block[..] {
            if only.len() == 1 {
                *only = vec![only[0].clone(); target.columns.len()];
            }
            block = vec![only.clone(); target.rows.len().max(1)];
        }
        let (columns, mut pen) = (&kind.columns()[target.columns.start..], self.pen());
        // Found once, since it takes a pass over the layer.
        let head_bound = Setting::Bound(LimitKind::Head);
        pen.options.values.insert(head_bound, self.setting(head_bound));
        self.enter(label, |draft| {
            let mut rows: Vec<Row> = kind.rows(&draft.project).into_iter().skip(target.rows.start).collect();
            while rows.len() < block.len() {
                match draft.add_row(kind, None, &pen) {
                    Ok(item) => rows.push(Row::Item(item)),
                    Err(reason) => {
                        draft.remark(format!(
                            "Left out: {}. {reason}",
                            wording::count(block.len() - rows.len(), "row")
                        ));
                        break;
                    }
                }
            }
            if block.iter().any(|cells| cells.iter().skip(columns.len()).any(|cell| !cell.is_empty())) {
                draft.remark("Cells beyond the last column were left out.");
            }
            let row_entries = |(row, cells): (Row, Vec<String>)| {
                columns.iter().zip(cells).map(move |(column, text)| Entry {
                    row,
                    attribute: column.attribute,
                    text,
                })
            };
            rows.into_iter().zip(block).flat_map(row_entries).collect()
        });
    }
}
