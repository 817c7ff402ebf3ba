//! Commands that act on the answer to a what-if question, or on a lesson's word.

use std::sync::Arc;

use gwm::manage::Candidate;
use gwm::model::{Cell, Item, Management, Project};

use super::draft::Draft;
use super::{Checked, Editor, item_name};

/// A change to the problem that is told by names, as a lesson's is.
pub trait Revision {
    /// The wells, limits and sums that it removes, if that is what it does.
    fn removed(&self) -> Option<&[String]>;

    fn apply(&self, management: &mut Management) -> Checked;
}

impl Editor {
    /// Adds and selects `candidate` at `cell`, with the largest maximum that a well has now.
    pub fn add_candidate(&mut self, cell: Cell, candidate: &Candidate) {
        let pen = self.pen();
        let added = self.command("Add well", |draft| {
            let largest = draft.problem().flow_variables.iter().map(|well| well.maximum).reduce(f64::max);
            let item = draft.add_well(cell, &pen)?;
            if let Item::FlowVariable(index) = item {
                let well = &mut draft.problem().flow_variables[index];
                (well.direction, well.periods, well.cost) =
                    (candidate.direction, candidate.periods.clone(), candidate.cost);
                well.maximum = largest.unwrap_or(well.maximum);
            }
            Ok(item)
        });
        if let Some(well) = added {
            self.select(vec![well]);
        }
    }

    /// Makes the model and the problem those of `other`, as one undo step.
    pub fn adopt(&mut self, label: &str, other: &Project) {
        self.select(Vec::new());
        self.command(label, |draft| {
            (draft.project.flow, draft.project.management) = (other.flow.clone(), other.management.clone());
            (draft.pending, draft.is_whole) = (Arc::default(), true);
            Ok(())
        });
    }

    pub fn apply_edits(&mut self, label: &str, edits: &[impl Revision]) {
        self.command(label, |draft| edits.iter().try_for_each(|edit| draft.apply_edit(edit)));
    }
}

impl Draft {
    fn apply_edit(&mut self, edit: &impl Revision) -> Checked {
        let before = self.project.clone();
        if let Some(names) = edit.removed() {
            let is_named =
                |item| item_name(&before, item).is_some_and(|name| names.iter().any(|named| named == name));
            let removed = self.items_where(|item| {
                matches!(item, Item::FlowVariable(_) | Item::Limit(_) | Item::Sum(_)) && is_named(item)
            });
            self.delete(&removed);
        } else {
            edit.apply(self.problem())?;
            self.settle_changed(&before);
        }
        Ok(())
    }
}
