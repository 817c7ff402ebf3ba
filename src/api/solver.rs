use std::fmt;
use std::ops::ControlFlow;

use super::ensemble::Ensembles;
use super::solution::heads_or_none;
use super::{Error, Project, Solution};
use crate::manage::{Options, ResponseMethod, Session, unobserved};

/// Solves projects. Keep one across edits: it redoes only the work that an edit touched.
#[derive(Default)]
pub struct Solver(pub(super) Session, pub(super) Ensembles);

impl Solver {
    /// A solver that finds response coefficients as exact derivatives wherever that gives GWM's answer.
    pub fn new() -> Self {
        Self::default()
    }

    /// A solver that always finds them by the report's perturbation method.
    pub fn with_perturbation() -> Self {
        Self::with_options(Options { response: ResponseMethod::Perturbation, ..Options::default() })
    }

    /// With binary variables, lets a solve end once its plan is within this share of the best: 0.01 for 1%.
    /// It must be from 0, which is the default, to below 1.
    pub fn set_gap(&mut self, gap: f64) -> Result<(), Error> {
        if !(0.0..1.0).contains(&gap) {
            return Err(Error::new(format!("a gap must be from 0 to below 1, not {gap}")));
        }
        self.0.set_gap(gap);
        Ok(())
    }

    /// The most memory to plan on, in bytes. Without a limit, factors may take 6 GiB.
    pub fn set_memory_limit(&mut self, bytes: Option<u64>) {
        self.0.set_memory_limit(bytes);
    }

    /// Runs the project's method. If it asks for a [reliability](Project::set_reliability), the plan has that.
    pub fn solve(&mut self, project: &Project) -> Result<Solution, Error> {
        self.solve_while(project, || true)
    }

    /// As [`solve`](Self::solve), but asks `go_on` often, and is cancelled once that says no.
    /// The best plan so far is kept: see [`Solution::gap`].
    pub fn solve_while(
        &mut self,
        project: &Project,
        mut go_on: impl FnMut() -> bool,
    ) -> Result<Solution, Error> {
        let solved = self.solve_as_asked(project, &mut |_| {
            if go_on() { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
        });
        solved.map_err(|setback| setback.into_error(project))
    }

    /// The heads at the end of each stress period with the managed wells off, by layer, row and column.
    /// With refined grids, each child's follow the parent's.
    /// A cell that is inactive or dry has none.
    pub fn simulate(&mut self, project: &Project) -> Result<Vec<Vec<Option<f64>>>, Error> {
        let run = self.simulate_observed(project, &mut unobserved).map_err(Error::of_simulation)?;
        Ok(heads_or_none(&run))
    }
}

impl fmt::Debug for Solver {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Solver").finish_non_exhaustive()
    }
}
