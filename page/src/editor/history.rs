//! Undo and redo. A step holds only the rows that its edit changed, and shares the flow model's arrays.

use std::collections::VecDeque;
use std::mem::take;
use std::ops::Range;
use std::sync::{Arc, Weak};

use gwm::model::{BinaryVariable, ExternalVariable, FlowVariable, Item, Limit, Project, StateVariable, Sum};

use super::pending::{Address, Mark, PendingCells};

const MOST_STEPS: usize = 500;
const FEWEST_STEPS: usize = 20;
/// A step may copy one array of a layer; all steps together hold about this many cells.
const CELL_BUDGET: usize = 32_000_000;

/// All that undo brings back.
#[derive(Clone)]
pub(super) struct Snapshot {
    pub project: Arc<Project>,
    pub pending: Arc<PendingCells>,
    pub selection: Vec<Item>,
}

impl Snapshot {
    pub fn differs_from(&self, other: &Self) -> bool {
        !(Arc::ptr_eq(&self.project, &other.project) && Arc::ptr_eq(&self.pending, &other.pending))
    }
}

/// The runs of one list to replace, and what to put there, in order.
struct Patch<T>(Vec<(Range<usize>, Vec<T>)>);

impl<T: Clone + PartialEq> Patch<T> {
    fn between(from: &[T], to: &[T]) -> Self {
        if from.len() == to.len() {
            let changed = (0..to.len()).filter(|&index| from[index] != to[index]);
            return Self(changed.map(|index| (index..index + 1, vec![to[index].clone()])).collect());
        }
        let start = from.iter().zip(to).take_while(|(a, b)| a == b).count();
        let end =
            from[start..].iter().rev().zip(to[start..].iter().rev()).take_while(|(a, b)| a == b).count();
        Self(vec![(start..from.len() - end, to[start..to.len() - end].to_vec())])
    }

    fn apply(self, from: &[T]) -> Vec<T> {
        let mut list = from.to_vec();
        self.0.into_iter().for_each(|(run, rows)| drop(list.splice(run, rows)));
        list
    }

    fn rows(&self) -> usize {
        self.0.iter().map(|(_, rows)| rows.len()).sum()
    }
}

/// The way from the state on one side of an edit to that on the other.
pub(super) struct Reversal {
    pub label: String,
    /// While a result still holds the project, undo returns that very one, and the result is current again.
    original: Weak<Project>,
    /// The project without its lists.
    frame: Project,
    wells: Patch<FlowVariable>,
    external: Patch<ExternalVariable>,
    binary: Patch<BinaryVariable>,
    states: Patch<StateVariable>,
    limits: Patch<Limit>,
    sums: Patch<Sum>,
    marks: Vec<(Address, Option<Mark>)>,
    selection: Vec<Item>,
}

impl Reversal {
    pub fn between(label: &str, from: &Snapshot, to: &Snapshot) -> Self {
        let mut frame = Project::clone(&to.project);
        let (old, new) = (&from.project.management, &mut frame.management);
        let (old_marks, new_marks) = (&from.pending.marks, &to.pending.marks);
        let cleared = old_marks.keys().filter(|address| !new_marks.contains_key(address));
        let set = new_marks.iter().filter(|&(address, mark)| old_marks.get(address) != Some(mark));
        Self {
            label: label.to_owned(),
            original: Arc::downgrade(&to.project),
            wells: Patch::between(&old.flow_variables, &take(&mut new.flow_variables)),
            external: Patch::between(&old.external_variables, &take(&mut new.external_variables)),
            binary: Patch::between(&old.binary_variables, &take(&mut new.binary_variables)),
            states: Patch::between(&old.state_variables, &take(&mut new.state_variables)),
            limits: Patch::between(&old.limits, &take(&mut new.limits)),
            sums: Patch::between(&old.sums, &take(&mut new.sums)),
            frame,
            marks: (cleared.map(|&address| (address, None)))
                .chain(set.map(|(&address, mark)| (address, Some(mark.clone()))))
                .collect(),
            selection: to.selection.clone(),
        }
    }

    /// The state that this leads to, and the step that leads back.
    pub fn take_from(self, from: &Snapshot) -> (Snapshot, Self) {
        let project = self.original.upgrade().unwrap_or_else(|| {
            let mut project = self.frame;
            let (old, new) = (&from.project.management, &mut project.management);
            new.flow_variables = self.wells.apply(&old.flow_variables);
            new.external_variables = self.external.apply(&old.external_variables);
            new.binary_variables = self.binary.apply(&old.binary_variables);
            new.state_variables = self.states.apply(&old.state_variables);
            new.limits = self.limits.apply(&old.limits);
            new.sums = self.sums.apply(&old.sums);
            Arc::new(project)
        });
        let mut pending = from.pending.clone();
        for (address, mark) in self.marks {
            let marks = &mut Arc::make_mut(&mut pending).marks;
            match mark {
                Some(mark) => marks.insert(address, mark),
                None => marks.remove(&address),
            };
        }
        let to = Snapshot { project, pending, selection: self.selection };
        let back = Self::between(&self.label, &to, from);
        (to, back)
    }

    fn rows(&self) -> usize {
        let variables = self.wells.rows() + self.external.rows() + self.binary.rows() + self.states.rows();
        variables + self.limits.rows() + self.sums.rows()
    }
}

#[derive(Default)]
pub(super) struct History {
    pub past: VecDeque<Reversal>,
    pub future: Vec<Reversal>,
}

impl History {
    pub fn record(&mut self, label: &str, before: &Snapshot, after: &Snapshot) {
        let cells =
            before.project.flow.models().map(|model| model.grid.cells_per_layer()).sum::<usize>().max(1);
        let capacity = (CELL_BUDGET / cells).clamp(FEWEST_STEPS, MOST_STEPS);
        self.future.clear();
        self.past.push_back(Reversal::between(label, after, before));
        self.past.drain(..self.past.len().saturating_sub(capacity));
    }

    pub fn rows(&self) -> usize {
        self.past.iter().chain(&self.future).map(Reversal::rows).sum()
    }
}
