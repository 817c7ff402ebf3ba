//! A copy of the project while a command changes it.

use std::sync::Arc;

use gwm::model::{Diagnostic, FlowModel, Management, MethodKind, Project};

use super::effects::Effect;
use super::history::Snapshot;
use super::pending::{Address, Mark};
use super::table::view;
use super::{Checked, PendingCells};
use crate::plan::Plan;

pub(super) struct Draft {
    pub project: Project,
    pub pending: Arc<PendingCells>,
    /// What the command did beyond what was asked.
    pub effects: Vec<Effect>,
    /// The project came whole from elsewhere, so no consequences are to be drawn.
    pub is_whole: bool,
    /// As it was before the command.
    pub plan: Arc<Plan>,
    /// The grid that [`Self::flow`] gives.
    pub model: usize,
}

impl Draft {
    pub fn of(state: &Snapshot, plan: &Arc<Plan>) -> Self {
        let (project, pending) = (Project::clone(&state.project), state.pending.clone());
        Self { project, pending, effects: Vec::new(), is_whole: false, plan: plan.clone(), model: 0 }
    }

    pub fn flow(&self) -> &FlowModel {
        self.project.flow.model(self.model).unwrap_or(&self.project.flow)
    }

    pub fn flow_mut(&mut self) -> &mut FlowModel {
        Arc::make_mut(&mut self.project.flow).model_mut(self.model).expect("the grid is the project's")
    }

    /// Runs `change` with one grid standing for the flow model. Its cells and reaches are then of model 0.
    pub fn on_grid<T>(&mut self, model: usize, change: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.model, model);
        let outcome = change(self);
        self.model = outer;
        outcome
    }

    pub fn problem(&mut self) -> &mut Management {
        &mut self.project.management
    }

    pub fn mark(&mut self, address: Address, mark: Mark) {
        Arc::make_mut(&mut self.pending).marks.insert(address, mark);
    }

    /// The cell is pending no longer.
    pub fn settle(&mut self, address: Address) {
        if self.pending.marks.contains_key(&address) {
            Arc::make_mut(&mut self.pending).marks.remove(&address);
        }
    }

    /// Settles the cells that have been given another value since `before`, other than by typing.
    pub fn settle_changed(&mut self, before: &Project) {
        self.settle_where(|project, (row, attribute)| {
            view(project, row, attribute) != view(before, row, attribute)
        });
    }

    fn settle_where(&mut self, test: impl Fn(&Project, Address) -> bool) {
        let addresses = self.pending.marks.keys().copied();
        let settled: Vec<Address> = addresses.filter(|&address| test(&self.project, address)).collect();
        settled.into_iter().for_each(|address| self.settle(address));
    }

    /// The state after the change, and its side effects as sentences. What is unchanged stays the very same
    /// allocation, by which the solver knows that its factorization still holds.
    pub fn finish(mut self, before: &Snapshot) -> Checked<(Snapshot, Vec<String>)> {
        let old = &before.project;
        let same_flow = Arc::ptr_eq(&self.project.flow, &old.flow) || self.project.flow == old.flow;
        if same_flow {
            self.project.flow = old.flow.clone();
        } else if let Some(error) = self.flow().validate().into_iter().find(Diagnostic::is_error) {
            // A saved project with such an error would not open again.
            return Err(format!("With this change, {}.", error.message));
        }
        let same_site = Arc::ptr_eq(&self.project.site, &old.site) || self.project.site == old.site;
        if same_site {
            self.project.site = old.site.clone();
        } else {
            self.project.site.validate().map_err(|error| format!("With this change, {}.", error.message))?;
        }
        let same_uncertainty = Arc::ptr_eq(&self.project.uncertainty, &old.uncertainty)
            || self.project.uncertainty == old.uncertainty;
        if same_uncertainty {
            self.project.uncertainty = old.uncertainty.clone();
        }
        let same_project = same_flow
            && same_site
            && same_uncertainty
            && self.project.management == old.management
            && (&self.project.name, &self.project.description) == (&old.name, &old.description);
        if !same_project && !self.is_whole {
            self.draw_consequences(old, same_flow);
        }
        self.settle_where(|project, (row, attribute)| !view(project, row, attribute).is_editable());
        let after = Snapshot {
            project: if same_project { old.clone() } else { Arc::new(self.project) },
            pending: if self.pending == before.pending { before.pending.clone() } else { self.pending },
            selection: before.selection.clone(),
        };
        Ok((after, self.effects.into_iter().map(Effect::sentence).collect()))
    }

    fn draw_consequences(&mut self, before: &Project, same_flow: bool) {
        if !same_flow {
            self.drop_inactive_cells(&before.flow);
            self.note_covered(&before.flow);
            self.note_left_parameters(&before.flow);
        }
        self.follow_schedules(before);
        if self.project.management.method.saved_response.is_some()
            && !(same_flow && same_responses(&self.project.management, &before.management))
        {
            self.problem().method.saved_response = None;
            self.remark("The saved response matrix no longer fits; a new one will be computed.");
        }
        // LP on a nonlinear model is left alone only where someone can have chosen it.
        if before.is_linear()
            || before.management.flow_variables.is_empty() && !self.problem().flow_variables.is_empty()
        {
            self.choose_method();
        }
    }

    pub fn choose_method(&mut self) {
        if self.problem().method.kind == MethodKind::Linear && !self.project.is_linear() {
            self.problem().method.kind = MethodKind::Sequential;
            self.remark(
                "Heads may now respond nonlinearly to pumping, so the method is now sequential (SLP).",
            );
        }
    }
}

/// Whether both problems have the same response matrix on the same aquifer.
fn same_responses(a: &Management, b: &Management) -> bool {
    fn pairwise<T>(a: &[T], b: &[T], same: impl Fn(&T, &T) -> bool) -> bool {
        a.len() == b.len() && a.iter().zip(b).all(|(a, b)| same(a, b))
    }
    pairwise(&a.flow_variables, &b.flow_variables, |a, b| {
        (a.direction, &a.cells, &a.bores, &a.periods, a.reference_rate, a.base_rate)
            == (b.direction, &b.cells, &b.bores, &b.periods, b.reference_rate, b.base_rate)
    }) && pairwise(&a.limits, &b.limits, |a, b| (&a.measure, a.period) == (&b.measure, b.period))
        && pairwise(&a.state_variables, &b.state_variables, |a, b| a.quantity == b.quantity)
}
