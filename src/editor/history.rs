//! Undo and redo, as snapshots that share all that an edit left alone.

use std::collections::VecDeque;
use std::sync::Arc;

use crate::model::{Item, Project};

const MOST_STEPS: usize = 500;
const FEWEST_STEPS: usize = 20;
/// A step may copy one array of a layer; all steps together hold about this many cells.
const CELL_BUDGET: usize = 32_000_000;

/// The state on the other side of an edit.
#[derive(Clone)]
pub(super) struct Step {
    pub label: String,
    pub project: Arc<Project>,
    pub selection: Vec<Item>,
}

#[derive(Default)]
pub(super) struct History {
    pub past: VecDeque<Step>,
    pub future: Vec<Step>,
}

impl History {
    pub fn record(&mut self, before: Step) {
        let cells = before.project.flow.grid.cells_per_layer().max(1);
        let capacity = (CELL_BUDGET / cells).clamp(FEWEST_STEPS, MOST_STEPS);
        self.future.clear();
        self.past.push_back(before);
        self.past.drain(..self.past.len().saturating_sub(capacity));
    }
}
