//! Blocks of cells to and from spreadsheets.

use super::entering::Entry;
use super::pasted::{FORMULA_STARTS, Pasted, is_blank};
use super::{Layout, Row, TableKind};
use crate::editor::{Block, Editor, LimitKind, Setting};
use crate::wording;

/// Each new name is compared with all others, so a far larger paste would hold the page up.
const MOST_ROWS: usize = 10_000;

fn defused(text: String) -> String {
    let is_number = text.parse::<f64>().is_ok_and(f64::is_finite);
    if text.starts_with(FORMULA_STARTS) && !is_number { format!("'{text}") } else { text }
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

impl Editor {
    fn headings(&self, layout: &Layout) -> Vec<String> {
        if layout.kind == TableKind::Schedule {
            return self.schedule_headings();
        }
        let heading = |column: &super::Column| match column.unit(&self.project).symbol.as_str() {
            "" => column.heading.to_owned(),
            unit => format!("{} ({unit})", column.heading),
        };
        layout.columns().map(heading).collect()
    }

    /// As the table shows them: a pending cell gives its text, and never a stand-in.
    fn texts(&self, layout: &Layout, block: &Block) -> impl Iterator<Item = Vec<String>> {
        let rows = self.rows(layout.kind).into_iter().take(block.rows.end).skip(block.rows.start);
        let places = layout.shown().iter().filter(|place| block.columns.contains(place));
        let attributes: Vec<_> = places.map(|&place| layout.kind.attribute_at(place)).collect();
        rows.map(move |row| attributes.iter().map(|&attribute| self.cell_view(row, attribute).text).collect())
    }

    /// The whole table, with a byte-order mark by which Excel knows UTF-8.
    pub fn table_csv(&self, kind: TableKind) -> String {
        let layout = match kind {
            TableKind::Schedule => self.layout(kind, &[]),
            _ => Layout::from(kind).fitted_to(&self.project.flow),
        };
        let whole = Block { rows: 0..usize::MAX, columns: 0..usize::MAX };
        format!(
            "\u{feff}{}",
            delimited(std::iter::once(self.headings(&layout)).chain(self.texts(&layout, &whole)), b',')
        )
    }

    pub fn copy_block(&self, table: impl Into<Layout>, block: &Block) -> String {
        delimited(self.texts(&table.into().fitted_to(&self.project.flow), block), b'\t')
    }

    /// Pastes a block at the corner of `target`, adding rows as needed. Headings, if it has any, say where its
    /// columns go. A single row or value is repeated over all of `target`.
    pub fn paste_block(&mut self, table: impl Into<Layout>, target: &Block, text: &str) {
        if text.lines().nth(MOST_ROWS).is_some() {
            return self.refuse(format!("Paste up to {} at a time.", wording::count(MOST_ROWS, "row")));
        }
        let layout = &table.into().fitted_to(&self.project.flow);
        if layout.kind == TableKind::Schedule {
            return self.paste_in_schedule(target, text);
        }
        let mut pasted = Pasted::read(layout, target.columns.start, text);
        // In one column a blank line is a blank cell, which keeps those below it in their rows.
        let is_one_column = pasted.lines.iter().all(|line| line.len() == 1);
        let existing = self.rows(layout.kind).len().saturating_sub(target.rows.start);
        let mut places = 0..;
        pasted.lines.retain(|line| {
            let is_on_row = places.next().is_some_and(|place| place < existing);
            !is_blank(line) || (is_one_column && is_on_row)
        });
        self.enter_block("Paste", layout, target, pasted);
    }

    /// Copies the first row of `target` to its other rows.
    pub fn fill_down(&mut self, table: impl Into<Layout>, target: &Block) {
        let layout = &table.into().fitted_to(&self.project.flow);
        let first: Vec<Vec<String>> = self.texts(layout, target).take(1).collect();
        if layout.kind == TableKind::Schedule {
            return self.fill_schedule("Fill down", target, &first.concat());
        }
        self.enter_block("Fill down", layout, target, Pasted::in_order(layout, target.columns.start, first));
    }

    /// Types `text` in each cell of `target`. It adds no row.
    pub fn fill_block(&mut self, table: impl Into<Layout>, target: &Block, text: &str) {
        let layout = &table.into().fitted_to(&self.project.flow);
        if layout.kind == TableKind::Schedule {
            self.fill_schedule("Fill cells", target, &[text.to_owned()]);
        } else if target.rows.start < self.rows(layout.kind).len() {
            let cell = Pasted::in_order(layout, target.columns.start, vec![vec![text.to_owned()]]);
            self.enter_block("Fill cells", layout, target, cell);
        }
    }

    fn enter_block(&mut self, label: &str, layout: &Layout, target: &Block, mut block: Pasted) {
        let kind = layout.kind;
        if let [only] = &mut block.lines[..] {
            if only.len() == 1 {
                *only = vec![only[0].clone(); layout.within(&target.columns).len()];
            }
            block.lines = vec![only.clone(); target.rows.len().max(1)];
        }
        let (before, mut pen) = (self.project.clone(), self.pen());
        pen.fix(Setting::Bound(LimitKind::Head), &before.flow);
        let mut rows: Vec<Row> = self.rows(kind).into_iter().skip(target.rows.start).collect();
        self.command(label, |draft| {
            block.remarks.iter().for_each(|remark| draft.remark(remark));
            while rows.len() < block.lines.len() {
                match draft.add_row(kind, None, &pen) {
                    Ok(item) => rows.push(Row::Item(item)),
                    Err(reason) => {
                        let count = wording::count(block.lines.len() - rows.len(), "row");
                        draft.remark(format!("Left out: {count}. {reason}"));
                        break;
                    }
                }
            }
            if block.lines.iter().any(|line| !is_blank(line.get(block.columns.len()..).unwrap_or_default())) {
                draft.remark("Cells beyond the last column were left out.");
            }
            let mut entries = Vec::new();
            for (&row, line) in rows.iter().zip(&block.lines) {
                let cells =
                    block.columns.iter().zip(line).filter_map(|(column, text)| Some(((*column)?, text)));
                entries.extend(cells.map(|(column, text)| {
                    let (text, doubt) = block.reading(column, text);
                    Entry { row, attribute: column.attribute, text, doubt }
                }));
            }
            rows.truncate(block.lines.len());
            match draft.enter(&rows, entries, &before) {
                0 => {}
                count => draft.remark(format!("{} to correct.", wording::count(count, "cell"))),
            }
            Ok(())
        });
    }
}
