//! Commands that act on the answer to a what-if question, or on a lesson's word.

use std::sync::Arc;

use gwm::manage::Candidate;
use gwm::model::{Cell, Item, Project};

use super::Editor;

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

    /// Makes the model, its uncertainty and the problem those of `other`, as one undo step.
    pub fn adopt(&mut self, label: &str, other: &Project) {
        self.select(Vec::new());
        self.command(label, |draft| {
            (draft.project.flow, draft.project.management) = (other.flow.clone(), other.management.clone());
            draft.project.uncertainty = other.uncertainty.clone();
            (draft.pending, draft.is_whole) = (Arc::default(), true);
            Ok(())
        });
    }
}
