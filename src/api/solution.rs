use super::Project;
use crate::flow::Run;
use crate::manage::{self, ConstraintState};
use crate::model::Item;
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
    /// The plan was given by hand, or the project's method (FR, NS or MPS) optimizes nothing.
    NotOptimized,
}

impl Status {
    pub(super) fn of(status: manage::Status) -> Self {
        match status {
            manage::Status::Optimal => Self::Optimal,
            manage::Status::Unconfirmed => Self::Unconfirmed,
            manage::Status::Infeasible => Self::Infeasible,
            manage::Status::Unbounded => Self::Unbounded,
            manage::Status::NotConverged => Self::NotConverged,
            manage::Status::Cancelled => Self::Cancelled,
            manage::Status::Evaluated | manage::Status::Formulated => Self::NotOptimized,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum VariableKind {
    Well,
    External,
    Site,
}

/// A flow, external or binary variable in a plan.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Variable<'a> {
    pub name: &'a str,
    pub value: f64,
    /// d(objective)/d(value), were it moved off its bound.
    pub reduced_cost: f64,
    pub kind: VariableKind,
    /// In the objective: its cost, weighted by time.
    pub coefficient: f64,
    /// The lowest and highest coefficient at which the plan stays optimal; either may be infinite.
    pub coefficient_range: (f64, f64),
    /// d(objective)/d(maximum).
    pub maximum_price: f64,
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
    pub bound: f64,
    /// As the last simulation has it, where `value` is the linear program's. None if its cell is dry.
    pub simulated: Option<f64>,
    /// By the simulation, and by more than rounding.
    pub broken: bool,
}

/// A change of one constraint's bound.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Relaxation<'a> {
    pub name: &'a str,
    pub from: f64,
    pub to: f64,
}

/// The linear response of the limits, and then of the state variables, to the wells.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct ResponseMatrix<'a> {
    /// The names of the rows. A limit on several cells has the row of its worst.
    pub rows: Vec<&'a str>,
    /// For each of [`Project::wells`], d(row)/d(rate).
    pub columns: &'a [Vec<f64>],
    /// The rates about which it was found, and each row's value there.
    pub base_rates: &'a [f64],
    pub base_values: &'a [f64],
}

/// The outcome of a solve.
#[derive(Clone, Debug)]
pub struct Solution {
    pub(super) project: Project,
    pub(super) found: manage::Solution,
}

impl Solution {
    pub fn status(&self) -> Status {
        Status::of(self.found.status)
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
            kind: match found.item {
                Item::FlowVariable(_) => VariableKind::Well,
                Item::BinaryVariable(_) => VariableKind::Site,
                _ => VariableKind::External,
            },
            coefficient: found.coefficient,
            coefficient_range: ends(found.coefficient_range.as_ref(), found.coefficient),
            maximum_price: found.maximum_price,
        })
    }

    /// Limits and then sums, in the project's order; none without a plan.
    pub fn constraints(&self) -> impl Iterator<Item = Constraint<'_>> {
        self.found.constraints.iter().map(|found| Constraint {
            name: &found.name,
            value: found.value,
            binding: found.state == ConstraintState::Binding,
            shadow_price: found.shadow_price,
            range: ends(found.range.as_ref(), found.bound),
            bound: found.bound,
            simulated: found.simulated,
            broken: found.state == ConstraintState::Broken,
        })
    }

    /// The name and value of each state variable; none without a plan.
    pub fn states(&self) -> impl Iterator<Item = (&str, f64)> {
        self.found.state_variables.iter().map(|state| (state.name.as_str(), state.value))
    }

    /// Of a plan made by hand: a sentence for each variable that is outside its bounds, or pumps a cell dry.
    pub fn broken_bounds(&self) -> &[String] {
        &self.found.broken_bounds
    }

    /// The last one that the solve found.
    pub fn response_matrix(&self) -> Option<ResponseMatrix<'_>> {
        let (matrix, problem) = (self.found.response.as_deref()?, &self.project.0.management);
        let limits = problem.limits.iter().map(|limit| limit.name.as_str());
        Some(ResponseMatrix {
            rows: limits.chain(problem.state_variables.iter().map(|state| state.name.as_str())).collect(),
            columns: &matrix.columns,
            base_rates: &matrix.base_rates,
            base_values: &matrix.base_values,
        })
    }

    /// Of an infeasible problem: the least change of bounds that are not locked which makes it feasible.
    ///
    /// ```
    /// use gwm::{Project, Solver, Status};
    ///
    /// let (mut project, mut solver) = (Project::example("dewater").unwrap(), Solver::new());
    /// project.set_bound("b-01", -1e6)?;
    /// for change in solver.solve(&project)?.relaxation() {
    ///     project.set_bound(change.name, change.to)?;
    /// }
    /// assert_eq!(solver.solve(&project)?.status(), Status::Optimal);
    /// # Ok::<(), gwm::Error>(())
    /// ```
    pub fn relaxation(&self) -> impl Iterator<Item = Relaxation<'_>> {
        let changes = self.found.conflict.iter().flat_map(|conflict| &conflict.relaxation);
        changes.map(|change| Relaxation { name: &change.name, from: change.from, to: change.to })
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

/// Without a range, only the `present` value is known to lie in it.
fn ends(range: Option<&manage::Range>, present: f64) -> (f64, f64) {
    let end = |end: &Option<manage::RangeEnd>, open| end.as_ref().map_or(open, |end| end.value);
    range.map_or((present, present), |range| {
        (end(&range.lower, f64::NEG_INFINITY), end(&range.upper, f64::INFINITY))
    })
}

pub(super) fn heads_or_none(run: &Run) -> Vec<Vec<Option<f64>>> {
    let periods = run.simulation().periods.into_iter();
    periods.map(|state| state.heads.iter().map(|&head| (!head.is_nan()).then_some(head)).collect()).collect()
}
