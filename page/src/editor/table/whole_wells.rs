//! Rows that stand for all the variables of a well with a schedule.

use gwm::model::{Item, ManagedWell, Project};
use gwm::ordered::Ordered;

use super::entering::Entry;
use super::{Attribute, CellView, Input, Row, TableKind, view};
use crate::editor::draft::Draft;
use crate::editor::pending::Mark;
use crate::editor::schedule::renamed_variables;
use crate::editor::{Editor, parse};

/// What a cell reads where the well's variables differ.
const VARIES: &str = "varies";

fn variable_row(index: usize) -> Row {
    Row::Item(Item::FlowVariable(index))
}

pub(super) fn well_row(well: &ManagedWell) -> Row {
    if well.has_schedule() { Row::Well(well.first()) } else { variable_row(well.first()) }
}

pub(super) fn whole_view(project: &Project, well: &ManagedWell, attribute: Attribute) -> CellView {
    let all = &project.management.flow_variables;
    match attribute {
        Attribute::Name => CellView::new(Input::Text, &well.name),
        Attribute::Periods => {
            let mut periods: Vec<usize> =
                well.variables.iter().flat_map(|&index| all[index].periods.clone()).collect();
            periods.order();
            CellView::new(
                Input::ReadOnly,
                parse::periods_text(&periods) + " ×" + &well.variables.len().to_string(),
            )
        }
        _ => {
            let cell = view(project, variable_row(well.first()), attribute);
            let differs = |&index: &usize| view(project, variable_row(index), attribute).text != cell.text;
            if well.variables[1..].iter().any(differs) {
                CellView { text: VARIES.to_owned(), ..cell }
            } else {
                cell
            }
        }
    }
}

impl Draft {
    /// As [`Self::enter`], where some `rows` are whole wells. Text that cannot be used is pending only once.
    pub(super) fn enter_in_wells(&mut self, rows: &[Row], entries: Vec<Entry>, before: &Project) -> usize {
        let wells = before.management.wells();
        let places = before.management.well_of_each(&wells);
        let well_at = |row: Row| if let Row::Well(first) = row { Some(&wells[places[first]]) } else { None };
        let renamed: Vec<Row> = (entries.iter().filter(|entry| entry.attribute == Attribute::Name))
            .map(|entry| entry.row)
            .collect();
        let (mut parts, mut wholes) = (Vec::new(), Vec::new());
        for entry in entries {
            let Some(well) = well_at(entry.row) else {
                parts.push(entry);
                continue;
            };
            let (text, current) = (entry.text.trim(), whole_view(before, well, entry.attribute));
            let is_taken = |other: &ManagedWell| {
                other.name.eq_ignore_ascii_case(text) && !renamed.contains(&well_row(other))
            };
            let texts = match entry.attribute {
                _ if current.text == text || !current.is_editable() => Ok(Vec::new()),
                Attribute::Name if wells.iter().any(is_taken) => {
                    Err(format!("Another well is called {text}."))
                }
                Attribute::Name => renamed_variables(&before.management, well, text),
                _ => Ok(vec![text.to_owned(); well.variables.len()]),
            };
            well.variables.iter().for_each(|&index| self.settle((variable_row(index), entry.attribute)));
            for (&index, text) in well.variables.iter().zip(texts.iter().flatten()) {
                parts.push(Entry { row: variable_row(index), text: text.clone(), ..entry });
            }
            wholes.push((well, entry, texts.err()));
        }
        // A row's X and Y are read together.
        parts.order_by_key(|entry| entry.row);
        let mut part_rows = Vec::new();
        for &row in rows {
            match well_at(row) {
                Some(well) => part_rows.extend(well.variables.iter().map(|&index| variable_row(index))),
                None => part_rows.push(row),
            }
        }
        let mut count = self.enter(&part_rows, parts, before);
        for (well, Entry { attribute, text, .. }, mut refusal) in wholes {
            for address in well.variables.iter().map(|&index| (variable_row(index), attribute)) {
                if let Some(mark) = self.pending.marks.get(&address) {
                    refusal.get_or_insert_with(|| mark.reason.clone());
                    self.settle(address);
                    count = count.saturating_sub(1);
                }
            }
            if let Some(reason) = refusal {
                self.mark(
                    (variable_row(well.first()), attribute),
                    Mark { typed: text, reason, is_stand_in: false },
                );
                count += 1;
            }
        }
        count
    }
}

impl Editor {
    /// A table's rows as they are on show.
    pub fn rows(&self, kind: TableKind) -> Vec<Row> {
        match kind {
            TableKind::Schedule => self.schedule_rows(),
            TableKind::Wells if !self.options.lists_variables => {
                self.timetable().wells.iter().map(well_row).collect()
            }
            _ => kind.rows(&self.project),
        }
    }

    /// The well that a row stands for.
    pub(super) fn well_in(&self, row: Row) -> Option<&ManagedWell> {
        if let Row::Well(variable) = row { self.timetable().well(variable) } else { None }
    }

    pub fn items_in(&self, row: Row) -> Vec<Item> {
        match self.well_in(row) {
            Some(well) => well.variables.iter().map(|&index| Item::FlowVariable(index)).collect(),
            None => Vec::from_iter(row.item()),
        }
    }

    /// The row that holds the pending text of a cell: of a whole well, that of one of its variables.
    pub(super) fn marked_row(&self, row: Row, attribute: Attribute) -> Row {
        if self.pending.is_empty() {
            return row;
        }
        let mut rows = self.items_in(row).into_iter().map(Row::Item);
        rows.find(|&row| self.pending.marks.contains_key(&(row, attribute))).unwrap_or(row)
    }

    /// The row of an item, or of the whole well that it is part of.
    pub fn whole_row(&self, item: Item) -> Row {
        match item {
            Item::FlowVariable(index) if let Some(well) = self.timetable().well(index) => well_row(well),
            _ => Row::Item(item),
        }
    }

    /// A row's variable; of a whole well, that of the period shown.
    pub fn item_on_show(&self, row: Row) -> Option<Item> {
        match self.well_in(row) {
            Some(well) => well.variable_in(&self.project.management, self.period).map(Item::FlowVariable),
            None => row.item(),
        }
    }

    /// `items`, and the other variables of their wells.
    pub fn with_whole_wells(&self, items: &[Item]) -> Vec<Item> {
        let table = self.timetable();
        let (mut all, mut is_taken) = (Vec::new(), vec![false; table.wells.len()]);
        for &item in items {
            match item {
                Item::FlowVariable(index) if let Some(&well) = table.well_of.get(index) => {
                    if !std::mem::replace(&mut is_taken[well], true) {
                        all.extend(self.items_in(Row::Well(index)));
                    }
                }
                _ => all.push(item),
            }
        }
        all
    }

    /// The selection, with each well that is wholly in it as one row.
    pub fn selected_rows(&self) -> Vec<Row> {
        let table = self.timetable();
        let mut counts = vec![0; table.wells.len()];
        let well_of = |item| {
            if let Item::FlowVariable(index) = item { table.well_of.get(index).copied() } else { None }
        };
        self.selection.iter().filter_map(|&item| well_of(item)).for_each(|well| counts[well] += 1);
        let row = |&item: &Item| match well_of(item)
            .filter(|&well| counts[well] == table.wells[well].variables.len())
        {
            Some(well) => Some(well_row(&table.wells[well])).filter(|row| row.item() == Some(item)),
            None => Some(Row::Item(item)),
        };
        self.selection.iter().filter_map(row).collect()
    }

    /// What is in use, whatever is pending.
    pub fn row_name(&self, row: Row) -> String {
        self.well_in(row)
            .map_or_else(|| view(&self.project, row, Attribute::Name).text, |well| well.name.clone())
    }
}
