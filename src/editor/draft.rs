//! A copy of the project while a command changes it.

use std::sync::Arc;

use super::Checked;
use crate::model::{Diagnostic, FlowModel, LayerKind, Management, MethodKind, Project};

pub(super) struct Draft {
    pub project: Project,
    /// Sentences about what the command did beyond what was asked.
    pub remarks: Vec<String>,
    /// The project came whole from elsewhere, so no consequences are to be drawn.
    pub is_whole: bool,
}

impl Draft {
    pub fn of(project: &Project) -> Self {
        Self { project: project.clone(), remarks: Vec::new(), is_whole: false }
    }

    pub fn flow(&self) -> &FlowModel {
        &self.project.flow
    }

    pub fn flow_mut(&mut self) -> &mut FlowModel {
        Arc::make_mut(&mut self.project.flow)
    }

    pub fn problem(&mut self) -> &mut Management {
        &mut self.project.management
    }

    pub fn remark(&mut self, sentence: impl Into<String>) {
        self.remarks.push(sentence.into());
    }

    /// Draws the consequences of the change. What is unchanged stays the very same allocation, by which
    /// the solver knows that its factorization still holds.
    pub fn finish(mut self, before: &Arc<Project>) -> Checked<(Arc<Project>, Vec<String>)> {
        let same_flow = Arc::ptr_eq(&self.project.flow, &before.flow) || self.project.flow == before.flow;
        if same_flow {
            self.project.flow = before.flow.clone();
            let (after, before_text) = (&self.project, (&before.name, &before.description));
            if after.management == before.management && (&after.name, &after.description) == before_text {
                return Ok((before.clone(), self.remarks));
            }
        } else if let Some(error) = self.flow().validate().into_iter().find(Diagnostic::is_error) {
            // A saved project with such an error would not open again.
            return Err(format!("With this change, {}.", error.message));
        }
        if self.is_whole {
            return Ok((Arc::new(self.project), self.remarks));
        }
        if self.project.management.method.saved_response.is_some()
            && !(same_flow && same_responses(&self.project.management, &before.management))
        {
            self.problem().method.saved_response = None;
            self.remark("The saved response matrix no longer fits; a new one will be computed.");
        }
        if self.problem().method.kind == MethodKind::Linear
            && is_nonlinear(self.flow())
            && !is_nonlinear(&before.flow)
        {
            self.problem().method.kind = MethodKind::Sequential;
            self.remark(
                "Heads may now respond nonlinearly to pumping, so the method is now sequential (SLP).",
            );
        }
        Ok((Arc::new(self.project), self.remarks))
    }
}

/// Whether both problems have the same response matrix on the same aquifer.
fn same_responses(a: &Management, b: &Management) -> bool {
    fn pairwise<T>(a: &[T], b: &[T], same: impl Fn(&T, &T) -> bool) -> bool {
        a.len() == b.len() && a.iter().zip(b).all(|(a, b)| same(a, b))
    }
    pairwise(&a.flow_variables, &b.flow_variables, |a, b| {
        (a.direction, &a.cells, &a.periods, a.reference_rate, a.base_rate)
            == (b.direction, &b.cells, &b.periods, b.reference_rate, b.base_rate)
    }) && pairwise(&a.limits, &b.limits, |a, b| (a.measure, a.period) == (b.measure, b.period))
        && pairwise(&a.state_variables, &b.state_variables, |a, b| a.quantity == b.quantity)
}

fn is_nonlinear(flow: &FlowModel) -> bool {
    let boundaries = &flow.boundaries;
    let is_confined = |kind| matches!(kind, LayerKind::Confined | LayerKind::ConfinedAtStartingHead);
    !(flow.aquifer.layers.iter().all(|layer| is_confined(layer.kind))
        && boundaries.streams.is_none()
        && boundaries.rivers.is_empty()
        && boundaries.drains.is_empty()
        && boundaries.return_drains.is_empty()
        && boundaries.evapotranspiration.is_empty()
        && boundaries.segmented_evapotranspiration.is_empty())
}
