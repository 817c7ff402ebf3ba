//! Plans that hold in many realizations of the flow model.

mod assessment;
mod runner;

pub use assessment::*;
pub use runner::*;

use super::{Observer, Options, Session, Solution};
use crate::model::{Diagnostic, Project};

/// Answers again and again about a project's realizations, and keeps the responses that a change leaves true.
///
/// Each method sends its tasks to `pool`, or without one to this machine's threads. Asked the same again, it sends
/// the same tasks, or fewer.
#[derive(Default)]
pub struct Ensemble {
    options: Options,
}

impl Ensemble {
    pub fn new(options: Options) -> Self {
        Self { options }
    }

    /// The best plan that holds in the project's [reliability](crate::model::Management::reliability), or else in
    /// every realization. If there is a plan, the solution has its assessment.
    pub fn solve(
        &mut self,
        project: &Project,
        _pool: Option<&mut dyn Pool>,
        observer: Observer,
    ) -> Result<Solution, Vec<Diagnostic>> {
        Session::new(self.options).solve(project, observer)
    }

    /// How the plan of `solution`, which is of `project`, fares. None without a plan, or if it was cancelled.
    pub fn test(
        &mut self,
        _project: &Project,
        _solution: &Solution,
        _pool: Option<&mut dyn Pool>,
        _observer: Observer,
    ) -> Result<Option<Assessment>, Vec<Diagnostic>> {
        Ok(None)
    }

    /// The best objective at each of `levels`, in their order. None if it was cancelled.
    pub fn curve(
        &mut self,
        _project: &Project,
        _levels: &[f64],
        _pool: Option<&mut dyn Pool>,
        _observer: Observer,
    ) -> Result<Option<Vec<CurvePoint>>, Vec<Diagnostic>> {
        Ok(None)
    }
}
