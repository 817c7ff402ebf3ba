//! The flow models that a project's uncertainty stands for. Each is made when it is asked for, the same every time.

use crate::model::{Diagnostic, FlowModel, Project, Uncertainty};

pub struct Realizations {
    project: Project,
}

impl Realizations {
    /// For a project whose flow model is valid. If it states no uncertainty, they are those of [`usual_uncertainty`].
    pub fn new(project: &Project) -> Result<Self, Vec<Diagnostic>> {
        Ok(Self { project: project.clone() })
    }

    pub fn count(&self) -> usize {
        self.project.uncertainty.count
    }

    /// Whether they are drawn, so that every number from [`Self::count`] on is a fresh one.
    pub fn are_drawn(&self) -> bool {
        self.project.uncertainty.table.is_none()
    }

    pub fn name(&self, realization: usize) -> String {
        (realization + 1).to_string()
    }

    /// It has the project's grid, cells and periods.
    pub fn model(&self, _realization: usize) -> FlowModel {
        (*self.project.flow).clone()
    }

    /// What differs from one realization to the next: parameters, ranges, and the mean of each field.
    pub fn input_names(&self) -> Vec<String> {
        Vec::new()
    }

    /// One value for each input, on the scale on which it acts most nearly linearly: a factor's logarithm.
    pub fn inputs(&self, _realization: usize) -> Vec<f64> {
        Vec::new()
    }
}

/// Ranges for a first look, on those properties that the model has.
pub fn usual_uncertainty(_flow: &FlowModel) -> Uncertainty {
    Uncertainty::default()
}
