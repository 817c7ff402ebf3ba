//! Cells whose text has not become the project's value. They last until they are corrected.

use std::collections::{BTreeMap, HashSet};

use gwm::model::{Diagnostic, Item, Project, Subject, Tally};
use gwm::ordered::Ordered;
use serde::{Deserialize, Serialize};

use super::table::view;
use super::{Attribute, Knob, Row, TableKind};

pub(super) type Address = (Row, Attribute);

#[derive(Clone, Debug, PartialEq)]
pub(super) struct Mark {
    pub typed: String,
    pub reason: String,
    /// Nobody gave the value that the project holds: the cell has never had another.
    pub is_stand_in: bool,
}

/// They belong to one project, and count rows as it does.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct PendingCells {
    pub(super) marks: BTreeMap<Address, Mark>,
}

impl PendingCells {
    pub fn len(&self) -> usize {
        self.marks.len()
    }

    pub fn is_empty(&self) -> bool {
        self.marks.is_empty()
    }

    /// An error for each cell, which says what value is used meanwhile.
    pub fn diagnostics(&self, project: &Project) -> Vec<Diagnostic> {
        let mut tally = Tally::default();
        for (&address, mark) in &self.marks {
            tally.add(address.1, diagnostic(project, address, mark));
        }
        tally.finish()
    }

    /// What browser storage keeps beside the project; empty if there are none.
    pub fn to_text(&self) -> String {
        let stored = |(&(row, attribute), mark): (&Address, &Mark)| {
            let (list, index) = place(row);
            StoredCell {
                list: list.to_owned(),
                index,
                column: column_word(attribute).to_owned(),
                typed: mark.typed.clone(),
                reason: mark.reason.clone(),
                is_stand_in: mark.is_stand_in,
            }
        };
        let cells: Vec<StoredCell> = self.marks.iter().map(stored).collect();
        if cells.is_empty() { String::new() } else { serde_json::to_string(&cells).unwrap_or_default() }
    }

    /// None if `text` is not what [`Self::to_text`] wrote for `project`.
    pub(super) fn from_text(text: &str, project: &Project) -> Option<Self> {
        let cells: Vec<StoredCell> =
            if text.is_empty() { Vec::new() } else { serde_json::from_str(text).ok()? };
        let restored = |StoredCell { list, index, column, typed, reason, is_stand_in }| {
            let row = row_at(&list, index)?;
            let mut attributes =
                TableKind::of_row(project, row).columns().iter().map(|column| column.attribute);
            let attribute = attributes.find(|&attribute| column_word(attribute) == column)?;
            let mark = Mark { typed, reason, is_stand_in };
            view(project, row, attribute).is_editable().then_some(((row, attribute), mark))
        };
        Some(Self { marks: cells.into_iter().map(restored).collect::<Option<_>>()? })
    }

    /// The cells that are left once `deleted` are gone, in their rows' new places.
    pub(super) fn without(&self, deleted: &HashSet<Item>) -> Self {
        let mut gone: Vec<_> = deleted.iter().map(|&item| place(Row::Item(item))).collect();
        gone.order();
        let moved = |(&(row, attribute), mark): (&Address, &Mark)| {
            let (list, index) = place(row);
            let above =
                gone.binary_search(&(list, index)).err()? - gone.partition_point(|gone| gone.0 < list);
            Some(((row_at(list, index - above)?, attribute), mark.clone()))
        };
        Self { marks: self.marks.iter().filter_map(moved).collect() }
    }
}

fn diagnostic(project: &Project, (row, attribute): Address, mark: &Mark) -> Diagnostic {
    const LONGEST_VALUE: usize = 40;
    let table = TableKind::of_row(project, row);
    let heading = table.column(attribute).map_or("", |column| column.heading);
    let name = view(project, row, Attribute::Name).text;
    let found = match mark.typed.as_str() {
        "" => "is empty".to_owned(),
        typed => format!("reads “{typed}”"),
    };
    let value = match view(project, row, attribute).text {
        value if value.is_empty() => "none".to_owned(),
        value if value.chars().count() > LONGEST_VALUE => {
            value.chars().take(LONGEST_VALUE).chain(['…']).collect()
        }
        value => value,
    };
    let used = if mark.is_stand_in { "a stand-in" } else { "the earlier value" };
    Diagnostic::error(format!(
        "{}: {heading} of {name} {found}. {} Until it is corrected, results use {used}: {value}.",
        table.title(),
        mark.reason
    ))
    .about(row.item().map_or(Subject::Method, Subject::Item))
}

/// A stored format: its fields, and the words of [`place`] and [`column_word`], never change.
#[derive(Serialize, Deserialize)]
struct StoredCell {
    list: String,
    index: usize,
    column: String,
    typed: String,
    reason: String,
    is_stand_in: bool,
}

/// The list that a row is in, and where.
fn place(row: Row) -> (&'static str, usize) {
    match row {
        Row::Item(Item::FlowVariable(index)) | Row::Well(index) => ("wells", index),
        Row::Total(total) => ("totals", total as usize),
        Row::Item(Item::ExternalVariable(index)) => ("external", index),
        Row::Item(Item::BinaryVariable(index)) => ("binary", index),
        Row::Item(Item::StateVariable(index)) => ("states", index),
        Row::Item(Item::Limit(index)) => ("limits", index),
        Row::Item(Item::Sum(index)) => ("sums", index),
        Row::Parameter(index) => ("method", index),
    }
}

/// The inverse of [`place`].
fn row_at(list: &str, index: usize) -> Option<Row> {
    let rows = [
        Row::Item(Item::FlowVariable(index)),
        Row::Item(Item::ExternalVariable(index)),
        Row::Item(Item::BinaryVariable(index)),
        Row::Item(Item::StateVariable(index)),
        Row::Item(Item::Limit(index)),
        Row::Item(Item::Sum(index)),
        Row::Parameter(index),
    ];
    rows.into_iter().find(|&row| place(row).0 == list)
}

fn column_word(attribute: Attribute) -> &'static str {
    match attribute {
        Attribute::Name => "name",
        Attribute::X => "x",
        Attribute::Y => "y",
        Attribute::Kind => "kind",
        Attribute::Number(Knob::Bound) => "bound",
        Attribute::Number(Knob::Cost) => "cost",
        Attribute::Number(Knob::Minimum) => "minimum",
        Attribute::Number(Knob::Maximum) => "maximum",
        Attribute::Grid => "grid",
        Attribute::Cell => "cell",
        Attribute::LowerGrid => "lower_grid",
        Attribute::LowerCell => "lower_cell",
        Attribute::Layer => "layer",
        Attribute::Row => "row",
        Attribute::Column => "column",
        Attribute::LowerLayer => "lower_layer",
        Attribute::LowerRow => "lower_row",
        Attribute::LowerColumn => "lower_column",
        Attribute::Distance => "distance",
        Attribute::Segment => "segment",
        Attribute::Reach => "reach",
        Attribute::Periods => "periods",
        Attribute::Relation => "relation",
        Attribute::Locked => "locked",
        Attribute::BuildCost => "build_cost",
        Attribute::Available => "available",
        Attribute::ReferenceRate => "reference_rate",
        Attribute::BaseRate => "base_rate",
        Attribute::Cells => "cells",
        Attribute::Radius => "radius",
        Attribute::Screens => "screens",
        Attribute::Well => "well",
        Attribute::Members => "members",
        Attribute::Terms => "terms",
        Attribute::Value => "value",
        Attribute::Unit
        | Attribute::Slot(_)
        | Attribute::Role
        | Attribute::Weight
        | Attribute::Keyword
        | Attribute::Description => "read_only",
    }
}
