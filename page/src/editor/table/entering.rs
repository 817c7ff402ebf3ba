//! Text entered in cells: what can be used is, and the rest stays pending.

use std::collections::{BTreeMap, BTreeSet};

use gwm::model::{Item, Project};
use gwm::ordered::Ordered;

use super::places::coordinates;
use super::positions::POSITION;
use super::whole_wells::whole_view;
use super::{Attribute, CellView, Row, TableKind, view};
use crate::editor::draft::Draft;
use crate::editor::pending::Mark;
use crate::editor::{Editor, Knob, item_name};

/// Text for one cell.
pub(super) struct Entry {
    pub row: Row,
    pub attribute: Attribute,
    pub text: String,
    /// Why the text cannot be trusted, though it might parse.
    pub doubt: Option<&'static str>,
}

fn is_new(before: &Project, row: Row) -> bool {
    row.item().is_some_and(|item| item_name(before, item).is_none())
}

/// Whether the attribute says where a row acts, and the model leaves a choice.
fn is_place(project: &Project, attribute: Attribute) -> bool {
    use Attribute::*;
    match attribute.coordinate() {
        Some(Layer) => project.flow.models().any(|model| model.layers() > 1),
        coordinate => coordinate.is_some() || matches!(attribute, Segment | Reach | Well),
    }
}

/// Whether a row means nothing until it has been given this.
fn is_essential(project: &Project, attribute: Attribute) -> bool {
    use Attribute::*;
    is_place(project, attribute)
        || matches!(attribute, Number(Knob::Maximum | Knob::Bound) | Relation | Terms | Members)
}

impl Draft {
    /// Returns how many cells it leaves pending. Rows that `before` lacks hold only stand-ins so far.
    pub(super) fn enter(&mut self, rows: &[Row], mut entries: Vec<Entry>, before: &Project) -> usize {
        if rows.iter().any(|row| matches!(row, Row::Well(_))) {
            return self.enter_in_wells(rows, entries, before);
        }
        let mut given: BTreeMap<Row, BTreeSet<Attribute>> =
            rows.iter().map(|&row| (row, BTreeSet::new())).collect();
        // In a new row a blank gives nothing, except that a blank cost is no cost.
        entries.retain(|entry| {
            !(is_new(before, entry.row) && entry.text.trim().is_empty())
                || entry.attribute == Attribute::Number(Knob::Cost)
        });
        for entry in &entries {
            let attributes = given.entry(entry.row).or_default();
            attributes.insert(entry.attribute);
            if entry.attribute == Attribute::Screens && !entry.text.trim().is_empty() {
                attributes.insert(Attribute::Layer);
            }
            if entry.attribute == Attribute::Cells && !entry.text.trim().is_empty() {
                attributes.extend(coordinates(&before.flow));
            }
        }
        let mut failures = self.type_entries(&entries, before);
        let positions: Vec<&Entry> =
            entries.iter().filter(|entry| POSITION.contains(&entry.attribute)).collect();
        for of_row in positions.chunk_by(|a, b| a.row == b.row) {
            let row = of_row[0].row;
            if let Err(reason) = self.type_position(row, of_row, before) {
                failures.extend(of_row.iter().map(|&entry| (entry, reason.clone())));
            }
            if of_row.len() == POSITION.len() && is_new(before, row) {
                let in_plan =
                    coordinates(&before.flow).into_iter().filter(|&place| place != Attribute::Layer);
                given.entry(row).or_default().extend(in_plan);
            }
        }
        let mut count = failures.len();
        let was_stand_in = |entry: &Entry| {
            self.pending.marks.get(&(entry.row, entry.attribute)).is_some_and(|mark| mark.is_stand_in)
        };
        let marks: Vec<_> = (failures.into_iter())
            .map(|(entry, reason)| {
                let is_stand_in = is_new(before, entry.row) || was_stand_in(entry);
                ((entry.row, entry.attribute), Mark { typed: entry.text.clone(), reason, is_stand_in })
            })
            .collect();
        entries.iter().for_each(|entry| self.settle((entry.row, entry.attribute)));
        marks.into_iter().for_each(|(address, mark)| self.mark(address, mark));
        let mut defaults = BTreeMap::new();
        for (row, attributes) in &given {
            count += self.review_row(*row, attributes, before, &mut defaults);
        }
        if !defaults.is_empty() {
            let defaults: Vec<String> = defaults.into_values().collect();
            self.remark(format!("Where the new rows gave none, they have: {}.", defaults.join(", ")));
        }
        count
    }

    /// Returns those that could not be used, and why.
    fn type_entries<'a>(&mut self, entries: &'a [Entry], before: &Project) -> Vec<(&'a Entry, String)> {
        let named = |entry: &Entry| entry.row.item().filter(|_| entry.attribute == Attribute::Name);
        let names: Vec<(Item, &str)> =
            entries.iter().filter_map(|entry| Some((named(entry)?, entry.text.trim()))).collect();
        let refused_names = self.rename_all(&names, before, names.len() < entries.len());
        let mut failure = |entry: &Entry| match (named(entry), entry.doubt) {
            (Some(item), _) => refused_names.get(&item).cloned(),
            (None, Some(doubt)) if view(&self.project, entry.row, entry.attribute).is_editable() => {
                Some(doubt.to_owned())
            }
            _ => self.type_cell(entry.row, entry.attribute, &entry.text).err(),
        };
        // A cell may fail, or not apply, only for want of a later one: as a minimum above the old maximum does.
        let mut ordered: Vec<&Entry> =
            entries.iter().filter(|entry| !POSITION.contains(&entry.attribute)).collect();
        ordered.order_by_key(|entry| {
            (entry.attribute != Attribute::Kind, entry.attribute.coordinate() != Some(Attribute::Grid))
        });
        let retried: Vec<&Entry> = ordered.into_iter().filter(|entry| failure(entry).is_some()).collect();
        retried.into_iter().filter_map(|entry| Some((entry, failure(entry)?))).collect()
    }

    /// Looks at the cells of `row` that were not `given`: marks those that hold a guess, and says which others
    /// changed. Returns how many it marked.
    fn review_row(
        &mut self,
        row: Row,
        given: &BTreeSet<Attribute>,
        before: &Project,
        defaults: &mut BTreeMap<Attribute, String>,
    ) -> usize {
        let Row::Item(item) = row else { return 0 };
        let (mut marked, mut changes) = (0, Vec::new());
        let columns = TableKind::of(&self.project, item).columns().iter();
        for column in columns.filter(|column| !given.contains(&column.attribute)) {
            let attribute = column.attribute;
            let (old, new) = (view(before, row, attribute), view(&self.project, row, attribute));
            let is_guess = match is_new(before, row) {
                _ if attribute == Attribute::Radius => old.text.is_empty() && !new.text.is_empty(),
                true => is_essential(&self.project, attribute),
                false => is_place(&self.project, attribute) && !old.is_editable(),
            };
            let described = || format!("{} {}", column.heading.to_lowercase(), new.text);
            if is_guess && new.is_editable() {
                let reason = "No value was given.".to_owned();
                self.mark((row, attribute), Mark { typed: String::new(), reason, is_stand_in: true });
                marked += 1;
            } else if is_new(before, row) && attribute == Attribute::Screens && !new.text.is_empty() {
                defaults.insert(attribute, "a screen through their layer".to_owned());
            } else if is_new(before, row) {
                let is_chosen =
                    matches!(attribute, Attribute::Kind | Attribute::Periods | Attribute::Number(Knob::Cost));
                if is_chosen && new.is_editable() {
                    defaults.entry(attribute).or_insert_with(described);
                }
            } else if old.is_editable()
                && old.text != new.text
                && !new.text.is_empty()
                && !matches!(attribute, Attribute::Cells | Attribute::X | Attribute::Y)
            {
                changes.push(described());
            }
        }
        if !changes.is_empty() {
            self.note_with("Changed with it", item, &changes.join(", "));
        }
        marked
    }
}

impl Editor {
    pub fn cell_view(&self, row: Row, attribute: Attribute) -> CellView {
        let cell = match (self.well_in(row), attribute) {
            (_, Attribute::Slot(column)) => return self.schedule_view(row, column),
            (Some(well), _) => whole_view(&self.project, well, attribute),
            (None, _) => view(&self.project, row, attribute),
        };
        match self.pending.marks.get(&(self.marked_row(row, attribute), attribute)) {
            Some(mark) => CellView {
                text: mark.typed.clone(),
                rejection: Some(mark.reason.clone()),
                is_stand_in: mark.is_stand_in,
                ..cell
            },
            None => cell,
        }
    }

    /// The row and column of each pending cell of a table.
    pub fn pending_cells(&self, kind: TableKind) -> Vec<(usize, usize)> {
        if self.pending.is_empty() || kind == TableKind::Schedule {
            return Vec::new();
        }
        let pending_in = |(place, row): (usize, Row)| {
            let columns = kind.columns().iter().enumerate();
            let pending = columns.filter(move |(_, column)| {
                self.pending.marks.contains_key(&(self.marked_row(row, column.attribute), column.attribute))
            });
            pending.map(move |(column, _)| (place, column))
        };
        self.rows(kind).into_iter().enumerate().flat_map(pending_in).collect()
    }

    /// Returns whether the text was accepted. If not, the cell keeps it, with the reason.
    pub fn type_cell(&mut self, row: Row, attribute: Attribute, text: &str) -> bool {
        if let Attribute::Slot(column) = attribute {
            return self.enter_in_schedule("Edit the schedule", &[(row, column, text)], &[]);
        }
        let before = self.project.clone();
        if is_new(&before, row) {
            return false;
        }
        let entry = Entry { row, attribute, text: text.to_owned(), doubt: None };
        self.command(&self.edit_label(row), |draft| Ok(draft.enter(&[row], vec![entry], &before)));
        !self.pending.marks.contains_key(&(self.marked_row(row, attribute), attribute))
    }

    /// Shows the cell's earlier value again in place of pending text, if it has had one.
    pub fn discard_pending(&mut self, row: Row, attribute: Attribute) {
        let (label, row) = (self.edit_label(row), self.marked_row(row, attribute));
        self.command(&label, |draft| match draft.pending.marks.get(&(row, attribute)) {
            Some(mark) if mark.is_stand_in => {
                Err("This cell has no earlier value. Type one, or delete the row.".to_owned())
            }
            _ => {
                draft.settle((row, attribute));
                Ok(())
            }
        });
    }

    fn edit_label(&self, row: Row) -> String {
        format!("Edit {}", self.row_name(row))
    }
}
