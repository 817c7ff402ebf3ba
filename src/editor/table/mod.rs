//! The management problem as tables of text: what each cell shows, and what typing in it does.

mod clipboard;
mod columns;
mod limits;
mod method;
mod rows;
mod states;
mod terms;
mod variables;

use std::collections::HashMap;

pub use columns::{Attribute, Column, TableKind};

use super::draft::Draft;
use super::parse::{self, Choice, Domain};
use super::{Checked, Editor, Knob, item_name, names};
use crate::model::{Cell, FlowModel, Item, Project};
use crate::wording;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Row {
    Item(Item),
    /// Of the method.
    Parameter(usize),
}

impl Row {
    pub fn item(self) -> Option<Item> {
        if let Self::Item(item) = self { Some(item) } else { None }
    }
}

#[derive(Clone, Debug, Default, PartialEq)]
pub enum Input {
    Text,
    Number,
    Choice(Vec<&'static str>),
    ReadOnly,
    /// The column does not apply to this row.
    #[default]
    Absent,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct CellView {
    pub text: String,
    pub input: Input,
    /// Why `text`, which was typed, has not become the project's value.
    pub rejection: Option<String>,
}

impl CellView {
    fn new(input: Input, text: impl Into<String>) -> Self {
        Self { text: text.into(), input, rejection: None }
    }

    fn number(value: f64) -> Self {
        Self::new(Input::Number, parse::number_text(value))
    }

    fn optional(value: Option<f64>) -> Self {
        Self::new(Input::Number, value.map(parse::number_text).unwrap_or_default())
    }

    fn index(index: usize) -> Self {
        Self::new(Input::Number, index.saturating_add(1).to_string())
    }

    fn choice<T: PartialEq>(value: T, choices: &[Choice<T>]) -> Self {
        let label = choices.iter().find(|choice| choice.0 == value).map_or("", |choice| choice.1);
        Self::new(Input::Choice(parse::labels(choices)), label)
    }

    pub fn is_editable(&self) -> bool {
        !matches!(self.input, Input::ReadOnly | Input::Absent)
    }
}

const YES_OR_NO: &[Choice<bool>] = &[(true, "yes", &["true", "1"]), (false, "no", &["false", "0"])];

/// The layer, row or column of `cell`, if `attribute` is one of those.
fn coordinate_view(cell: Cell, attribute: Attribute) -> Option<CellView> {
    Some(CellView::index(match attribute {
        Attribute::Layer | Attribute::LowerLayer => cell.layer,
        Attribute::Row | Attribute::LowerRow => cell.row,
        Attribute::Column | Attribute::LowerColumn => cell.column,
        _ => return None,
    }))
}

fn type_coordinate(flow: &FlowModel, cell: &mut Cell, attribute: Attribute, text: &str) -> Checked {
    match attribute {
        Attribute::Layer | Attribute::LowerLayer => cell.layer = parse::index(text, flow.layers(), "layer")?,
        Attribute::Row | Attribute::LowerRow => cell.row = parse::index(text, flow.grid.rows(), "row")?,
        _ => cell.column = parse::index(text, flow.grid.columns(), "column")?,
    }
    Ok(())
}

/// What the project holds for a cell.
fn view(project: &Project, row: Row, attribute: Attribute) -> CellView {
    let item = match row {
        Row::Item(item) => item,
        Row::Parameter(index) => {
            return method::view(&project.management.method, index, attribute).unwrap_or_default();
        }
    };
    let Some(name) = item_name(project, item) else { return CellView::default() };
    let problem = &project.management;
    let cell = match (attribute, item) {
        (Attribute::Name, _) => Some(CellView::new(Input::Text, name)),
        (Attribute::Unit, _) => Some(CellView::new(Input::ReadOnly, wording::item_unit(project, item))),
        (Attribute::Number(knob), _) => knob.value(problem, item).map(CellView::number),
        (Attribute::Role | Attribute::Weight, _) => variables::objective_view(project, item, attribute),
        (_, Item::FlowVariable(index)) => variables::well_view(problem, index, attribute),
        (_, Item::ExternalVariable(index)) => {
            variables::external_view(&problem.external_variables[index], attribute)
        }
        (_, Item::StateVariable(index)) => states::view(&problem.state_variables[index].quantity, attribute),
        (_, Item::Limit(index)) => limits::view(&problem.limits[index], attribute),
        (_, Item::BinaryVariable(index)) => terms::binary_view(&problem.binary_variables[index], attribute),
        (_, Item::Sum(index)) => terms::sum_view(&problem.sums[index], attribute),
    };
    cell.unwrap_or_default()
}

impl Draft {
    /// Changes nothing if it fails. A cell that cannot be edited ignores the text, so that whole rows paste.
    fn type_cell(&mut self, row: Row, attribute: Attribute, text: &str) -> Checked {
        let (text, current) = (text.trim(), view(&self.project, row, attribute));
        if !current.is_editable() || current.text == text {
            return Ok(());
        }
        let item = match row {
            Row::Item(item) => item,
            Row::Parameter(index) => return method::set(&mut self.problem().method, index, text),
        };
        match (attribute, item) {
            (Attribute::Name, _) => self.rename(item, text),
            (Attribute::Number(Knob::Cost), _) if text.is_empty() => self.turn(Knob::Cost, item, 0.0),
            (Attribute::Number(knob), _) => self.turn(knob, item, parse::number(text, Domain::Any)?),
            (_, Item::FlowVariable(index)) => self.type_well(index, attribute, text),
            (_, Item::ExternalVariable(index)) => self.type_external(index, attribute, text),
            (_, Item::StateVariable(index)) => self.type_state(index, attribute, text),
            (_, Item::Limit(index)) => self.type_limit(index, attribute, text),
            (_, Item::BinaryVariable(index)) => self.type_members(index, text),
            (_, Item::Sum(index)) => self.type_sum(index, attribute, text),
        }
    }
}

/// A row by name, which outlasts the deletion of other rows.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Owner {
    Named { name: String, is_constraint: bool },
    Parameter(usize),
}

impl Owner {
    fn of(project: &Project, row: Row) -> Self {
        match row {
            Row::Item(item) => Self::Named {
                name: item_name(project, item).unwrap_or_default().to_owned(),
                is_constraint: names::is_constraint(item),
            },
            Row::Parameter(index) => Self::Parameter(index),
        }
    }
}

struct Rejection {
    typed: String,
    reason: String,
    /// The value that stood. Once that changes by other means, the rejection is obsolete.
    standing: String,
}

/// Typed text that could not be used, kept until it is corrected or discarded.
#[derive(Default)]
pub(super) struct Rejections {
    by_row: HashMap<Owner, HashMap<Attribute, Rejection>>,
    revision: u64,
}

impl Rejections {
    pub fn clear(&mut self) {
        self.by_row.clear();
        self.revision += 1;
    }

    pub fn forget_missing(&mut self, project: &Project) {
        self.by_row.retain(|owner, _| match owner {
            Owner::Named { name, is_constraint } => {
                names::find(&project.management, name, *is_constraint).is_some()
            }
            Owner::Parameter(_) => true,
        });
    }
}

/// Text for one cell.
struct Entry {
    row: Row,
    attribute: Attribute,
    text: String,
}

impl Editor {
    pub fn cell_view(&self, row: Row, attribute: Attribute) -> CellView {
        let cell = view(&self.project, row, attribute);
        let rejection = self
            .rejections
            .by_row
            .get(&Owner::of(&self.project, row))
            .and_then(|cells| cells.get(&attribute));
        match rejection.filter(|rejection| rejection.standing == cell.text && cell.is_editable()) {
            Some(Rejection { typed, reason, .. }) => {
                CellView { text: typed.clone(), rejection: Some(reason.clone()), ..cell }
            }
            None => cell,
        }
    }

    /// Grows whenever typed text is rejected or discarded, which changes cells but not the project.
    pub fn rejection_revision(&self) -> u64 {
        self.rejections.revision
    }

    /// The row and column of each cell of a table whose text was rejected.
    pub fn rejected_cells(&self, kind: TableKind) -> Vec<(usize, usize)> {
        let rows = kind.rows(&self.project).into_iter().enumerate();
        let suspect =
            rows.filter(|&(_, row)| self.rejections.by_row.contains_key(&Owner::of(&self.project, row)));
        let rejected_in = |(place, row)| {
            let columns = kind.columns().iter().enumerate();
            let rejected =
                columns.filter(move |(_, column)| self.cell_view(row, column.attribute).rejection.is_some());
            rejected.map(move |(column, _)| (place, column))
        };
        suspect.flat_map(rejected_in).collect()
    }

    /// Returns whether the text was accepted. If not, the cell keeps it, with the reason.
    pub fn type_cell(&mut self, row: Row, attribute: Attribute, text: &str) -> bool {
        let label = format!("Edit {}", view(&self.project, row, Attribute::Name).text);
        self.enter(&label, |_| vec![Entry { row, attribute, text: text.to_owned() }]) == 0
    }

    /// Shows the project's value again in place of rejected text.
    pub fn discard_rejected(&mut self, row: Row, attribute: Attribute) {
        if let Some(cells) = self.rejections.by_row.get_mut(&Owner::of(&self.project, row)) {
            cells.remove(&attribute);
            self.rejections.revision += 1;
        }
    }

    /// Types all that `entries` gives as one undo step, and returns how many were rejected.
    fn enter(&mut self, label: &str, entries: impl FnOnce(&mut Draft) -> Vec<Entry>) -> usize {
        let (mut rejections, before) = (std::mem::take(&mut self.rejections), self.project.clone());
        let count = self.command(label, |draft| {
            let entries = entries(draft);
            let mut carried = Vec::new();
            for entry in &entries {
                if let Some(cells) = rejections.by_row.get_mut(&Owner::of(&before, entry.row)) {
                    cells.remove(&entry.attribute);
                }
            }
            for entry in entries.iter().filter(|entry| entry.attribute == Attribute::Name) {
                carried.extend(
                    rejections.by_row.remove(&Owner::of(&before, entry.row)).map(|cells| (entry.row, cells)),
                );
            }
            // A cell may fail only for want of a later one, as a minimum above the old maximum does.
            let mut type_entry =
                |entry: &Entry| draft.type_cell(entry.row, entry.attribute, &entry.text).err();
            let retried: Vec<Entry> =
                entries.into_iter().filter(|entry| type_entry(entry).is_some()).collect();
            let failed: Vec<(String, Entry)> =
                retried.into_iter().filter_map(|entry| Some((type_entry(&entry)?, entry))).collect();
            let (project, count) = (&draft.project, failed.len());
            rejections
                .by_row
                .extend(carried.into_iter().map(|(row, cells)| (Owner::of(project, row), cells)));
            for (reason, Entry { row, attribute, text }) in failed {
                let rejection =
                    Rejection { typed: text, reason, standing: view(project, row, attribute).text };
                rejections.by_row.entry(Owner::of(project, row)).or_default().insert(attribute, rejection);
            }
            Ok(count)
        });
        rejections.revision += 1;
        self.rejections = rejections;
        count.unwrap_or_default()
    }
}
