use super::Project;
use crate::flow::Run;
use crate::manage::{self, ConstraintState};
use crate::reports;

/// How a solve ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Status {
    /// An optimum was found, to within any [gap](super::Solver::set_gap) allowed, and a last simulation confirmed it.
    Optimal,
    /// The linear program's optimum breaks a limit when it is simulated.
    Unconfirmed,
    /// No plan meets the constraints: see [`Solution::conflict`].
    Infeasible,
    /// The objective improves without end.
    Unbounded,
    /// A limit on iterations was reached, or the flow model failed.
    NotConverged,
    /// The caller stopped it.
    Cancelled,
    /// The project's method (FR, NS or MPS) optimizes nothing.
    NotOptimized,
}

/// A flow, external or binary variable in a plan.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Variable<'a> {
    pub name: &'a str,
    pub value: f64,
    /// d(objective)/d(value), were it moved off its bound.
    pub reduced_cost: f64,
}

/// A limit or sum in a plan.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Constraint<'a> {
    pub name: &'a str,
    pub value: f64,
    pub binding: bool,
    /// d(objective)/d(bound as typed).
    pub shadow_price: f64,
    /// The lowest and highest bound at which the shadow price holds; either may be infinite.
    pub range: (f64, f64),
}

/// The outcome of a solve.
#[derive(Clone, Debug)]
pub struct Solution {
    pub(super) project: Project,
    pub(super) found: manage::Solution,
}

impl Solution {
    pub fn status(&self) -> Status {
        match self.found.status {
            manage::Status::Optimal => Status::Optimal,
            manage::Status::Unconfirmed => Status::Unconfirmed,
            manage::Status::Infeasible => Status::Infeasible,
            manage::Status::Unbounded => Status::Unbounded,
            manage::Status::NotConverged => Status::NotConverged,
            manage::Status::Cancelled => Status::Cancelled,
            manage::Status::Evaluated | manage::Status::Formulated => Status::NotOptimized,
        }
    }

    /// Unless the status is optimal: what happened, where, and what to try.
    pub fn message(&self) -> Option<&str> {
        self.found.message.as_deref()
    }

    pub fn warnings(&self) -> &[String] {
        &self.found.warnings
    }

    /// Present whenever there is a plan, even one that is not optimal.
    pub fn objective(&self) -> Option<f64> {
        self.found.objective
    }

    /// With binary variables: no plan has a better objective. On a nonlinear model, no plan of the last
    /// linear program.
    pub fn bound(&self) -> Option<f64> {
        self.found.bound
    }

    /// How far the objective is from the bound, as a share of the objective; 0 for a proved optimum.
    pub fn gap(&self) -> Option<f64> {
        self.found.gap()
    }

    /// In the project's order; none without a plan.
    pub fn variables(&self) -> impl Iterator<Item = Variable<'_>> {
        let variables = self.found.variables.iter();
        variables.map(|found| Variable {
            name: &found.name,
            value: found.value,
            reduced_cost: found.reduced_cost,
        })
    }

    /// Limits and then sums, in the project's order; none without a plan.
    pub fn constraints(&self) -> impl Iterator<Item = Constraint<'_>> {
        self.found.constraints.iter().map(|found| Constraint {
            name: &found.name,
            value: found.value,
            binding: found.state == ConstraintState::Binding,
            shadow_price: found.shadow_price,
            range: found.range.as_ref().map_or((found.bound, found.bound), |range| {
                let end = |end: &Option<manage::RangeEnd>, open| end.as_ref().map_or(open, |end| end.value);
                (end(&range.lower, f64::NEG_INFINITY), end(&range.upper, f64::INFINITY))
            }),
        })
    }

    /// The names of constraints that cannot hold together, though they can without any one of them.
    pub fn conflict(&self) -> impl Iterator<Item = &str> {
        self.found
            .conflict
            .iter()
            .flat_map(|conflict| &conflict.constraints)
            .map(|member| member.name.as_str())
    }

    /// The heads of the last simulation, laid out as by [`Solver::simulate`](super::Solver::simulate).
    pub fn heads(&self) -> Vec<Vec<Option<f64>>> {
        self.found.run.as_deref().map(heads_or_none).unwrap_or_default()
    }

    /// The GWM report.
    pub fn report(&self) -> String {
        reports::report(&self.project.0, &self.found)
    }
}

pub(super) fn heads_or_none(run: &Run) -> Vec<Vec<Option<f64>>> {
    let periods = run.simulation().periods.into_iter();
    periods.map(|state| state.heads.iter().map(|&head| (!head.is_nan()).then_some(head)).collect()).collect()
}
