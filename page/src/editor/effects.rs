//! What an edit did beyond what was asked. Every item that it touched is named, by kind.

use std::collections::HashSet;

use gwm::model::{Cell, CellStatus, FlowModel, Item, PackageKind};

use super::draft::Draft;
use super::{item_cells, item_name};
use crate::wording;

const NOUNS: [&str; 6] = ["well", "external variable", "binary variable", "state variable", "limit", "sum"];

fn kind(item: Item) -> usize {
    match item {
        Item::FlowVariable(_) => 0,
        Item::ExternalVariable(_) => 1,
        Item::BinaryVariable(_) => 2,
        Item::StateVariable(_) => 3,
        Item::Limit(_) => 4,
        Item::Sum(_) => 5,
    }
}

pub(super) enum Effect {
    Sentence(String),
    /// What happened, and the names of each kind of item to which it did.
    Listing(String, Box<[Vec<String>; NOUNS.len()]>),
}

impl Effect {
    pub fn sentence(self) -> String {
        let listed = |(noun, names): (&str, &Vec<String>)| {
            let mut seen = HashSet::new();
            let names: Vec<&str> =
                names.iter().map(String::as_str).filter(|&name| seen.insert(name)).collect();
            match names.len() {
                0 => None,
                1 => Some(format!("{noun} {}", names[0])),
                count => Some(format!("{noun}s {}", wording::list(&names, count))),
            }
        };
        match self {
            Self::Sentence(sentence) => sentence,
            Self::Listing(what, names) => {
                let kinds: Vec<String> = NOUNS.into_iter().zip(names.iter()).filter_map(listed).collect();
                format!("{what}: {}.", kinds.join("; "))
            }
        }
    }
}

impl Draft {
    pub fn remark(&mut self, sentence: impl Into<String>) {
        self.effects.push(Effect::Sentence(sentence.into()));
    }

    /// Says that `what` happened to `items`.
    pub fn note(&mut self, what: &str, items: impl IntoIterator<Item = Item>) {
        items.into_iter().for_each(|item| self.note_with(what, item, ""));
    }

    /// As [`Self::note`], with `detail` after the name.
    pub fn note_with(&mut self, what: &str, item: Item, detail: &str) {
        let Some(name) = item_name(&self.project, item) else { return };
        let name = if detail.is_empty() { name.to_owned() } else { format!("{name} ({detail})") };
        let listing = self.effects.iter_mut().find_map(|effect| match effect {
            Effect::Listing(known, names) if known == what => Some(names),
            _ => None,
        });
        match listing {
            Some(names) => names[kind(item)].push(name),
            None => {
                let mut names: Box<[Vec<String>; NOUNS.len()]> = Box::default();
                names[kind(item)].push(name);
                self.effects.push(Effect::Listing(what.to_owned(), names));
            }
        }
    }

    /// Says what lies in cells that have stopped being active, or have become so, since `before`.
    pub fn note_covered(&mut self, before: &FlowModel) {
        let flow = self.project.flow.clone();
        for (status, what) in [
            (CellStatus::ConstantHead, "Now in constant-head cells"),
            (CellStatus::Inactive, "Now in inactive cells"),
            (CellStatus::Active, "Now in active cells"),
        ] {
            let became = |cell: Cell| {
                before.contains(cell)
                    && flow.contains(cell)
                    && flow.status(cell) == status
                    && before.status(cell) != status
            };
            let items = self.items_where(|item| item_cells(&self.project, item).into_iter().any(became));
            self.note(what, items);
            let counts: Vec<String> = (listed_cells(&flow).into_iter())
                .map(|(noun, cells)| {
                    (cells.into_iter().filter(|&cell| became(cell)).collect::<HashSet<_>>(), noun)
                })
                .filter(|(cells, _)| !cells.is_empty())
                .map(|(cells, noun)| wording::count(cells.len(), noun))
                .collect();
            if !counts.is_empty() {
                self.remark(format!("{what}: {}.", counts.join(", ")));
            }
        }
    }
}

/// The cells of each kind of boundary that acts only where the head is free.
fn listed_cells(flow: &FlowModel) -> Vec<(&'static str, Vec<Cell>)> {
    let mut listed = Vec::new();
    for (model, own) in flow.models().enumerate() {
        for package in
            own.boundaries.packages().filter(|package| package.kind() != PackageKind::SpecifiedHeads)
        {
            let cells = package.cells(0..flow.periods.len()).into_iter().map(|cell| Cell { model, ..cell });
            listed.push((package.kind().labels().entry, cells.collect()));
        }
    }
    listed
}
