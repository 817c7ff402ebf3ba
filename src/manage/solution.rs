//! The outcome of a solve.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::AreaResult;
use super::ensemble::Assessment;
use crate::flow::{self, Run};
use crate::lp;
use crate::model::{Item, Limit, ResponseMatrix};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Status {
    Optimal,
    /// The linear program's optimum breaks a limit when it is simulated.
    Unconfirmed,
    Infeasible,
    Unbounded,
    /// A limit on iterations was reached, or the flow model failed.
    NotConverged,
    Cancelled,
    /// Given rates were simulated (FR), and nothing optimized.
    Evaluated,
    /// The response matrix or the program was built (NS, MPS), and nothing optimized.
    Formulated,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Solution {
    pub status: Status,
    /// For any status but `Optimal`: what happened, where, and what to try.
    pub message: Option<String>,
    /// Present whenever there is a plan, even one that is not optimal.
    pub objective: Option<f64>,
    /// With binary variables: no plan of the last linear program has a better objective.
    pub bound: Option<f64>,
    /// Flow, external and binary variables, in the project's order; empty if there is no plan.
    pub variables: Vec<VariableResult>,
    pub state_variables: Vec<StateResult>,
    /// The cost of energy was not shown to be convex, so even on a linear model the optimum is local.
    pub may_have_other_optima: bool,
    /// For each well that has a lift; empty unless the plan was simulated.
    pub energy: Vec<EnergyResult>,
    /// Limits and then sums, in the project's order; empty if there is no plan.
    pub constraints: Vec<ConstraintResult>,
    /// For each limit over an area. Everywhere else it has the value of its worst member.
    pub areas: Vec<AreaResult>,
    pub conflict: Option<Conflict>,
    /// Head limits that would keep wet the cells of wells that better plans dry.
    pub offered_limits: Vec<Limit>,
    /// Each limit's and then each state variable's value at the first base rates.
    pub base_values: Vec<f64>,
    /// One for each linear program solved.
    pub iterations: Vec<Iteration>,
    /// The last branch and bound.
    pub nodes: Vec<lp::Node>,
    pub warnings: Vec<String>,
    /// Of a plan made by hand: a sentence for each variable outside its bounds, or pumping from a dry cell.
    pub broken_bounds: Vec<String>,
    pub work: Work,
    /// The last response matrix and the program built on it. The program's columns are `variables`;
    /// its [groups of rows](lp::Program::row_groups) are `constraints`, and then those that tie rates to binary variables.
    #[serde(skip)]
    pub response: Option<Arc<ResponseMatrix>>,
    #[serde(skip)]
    pub program: Option<Arc<lp::Program>>,
    /// With limits over areas: `response` with a row for every member, where that has only the worst one's.
    #[serde(skip)]
    pub member_response: Option<Arc<ResponseMatrix>>,
    /// The simulation of the plan; without a plan, that of the base rates.
    #[serde(skip)]
    pub run: Option<Arc<Run>>,
    /// The simulation at the reference rates, from which drawdown and depletion are measured.
    #[serde(skip)]
    pub reference_run: Option<Arc<Run>>,
    /// How the plan fares in the project's realizations, if it was found for them or tested in them.
    pub assessment: Option<Arc<Assessment>>,
}

impl Solution {
    pub(super) fn empty() -> Self {
        Self {
            status: Status::NotConverged,
            message: None,
            objective: None,
            bound: None,
            variables: Vec::new(),
            state_variables: Vec::new(),
            may_have_other_optima: false,
            energy: Vec::new(),
            constraints: Vec::new(),
            areas: Vec::new(),
            conflict: None,
            offered_limits: Vec::new(),
            base_values: Vec::new(),
            iterations: Vec::new(),
            nodes: Vec::new(),
            warnings: Vec::new(),
            broken_bounds: Vec::new(),
            work: Work::default(),
            response: None,
            program: None,
            member_response: None,
            run: None,
            reference_run: None,
            assessment: None,
        }
    }

    /// How far the objective may be from the best, as a share of itself.
    pub fn gap(&self) -> Option<f64> {
        Some(lp::gap(self.objective?, self.bound?))
    }

    /// Ends the solve early: `reason` is a sentence, to which is added what is known of the plan in hand.
    pub fn end_early(&mut self, status: Status, reason: &str) {
        let standing = match (self.objective, self.gap()) {
            (None, _) => String::new(),
            (_, Some(gap)) if gap.is_finite() => {
                format!(
                    " The best plan found is kept; it is within {} of the best possible.",
                    percentage(gap)
                )
            }
            _ => " The best plan found is kept.".to_owned(),
        };
        (self.status, self.message) = (status, Some(format!("{reason}{standing}")));
    }

    pub(super) fn warn(&mut self, warning: String) {
        if !self.warnings.contains(&warning) {
            self.warnings.push(warning);
        }
    }
}

/// A gap to two digits, rounded up so that it claims no more than was shown.
pub fn percentage(gap: f64) -> String {
    if !gap.is_normal() {
        return if gap.is_finite() { "0%" } else { "∞" }.to_owned();
    }
    let decimals = (1.0 - (100.0 * gap).log10().floor()).clamp(0.0, 7.0);
    let steps = 10f64.powf(decimals);
    format!("{}%", (100.0 * gap * steps * (1.0 - 1e-12)).ceil() / steps)
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct VariableResult {
    pub item: Item,
    pub name: String,
    pub value: f64,
    /// Its coefficient in the objective: cost times weight.
    pub coefficient: f64,
    /// d(objective)/d(value) if it were moved off its bound; 0 between its bounds.
    pub reduced_cost: f64,
    /// d(objective)/d(maximum) and d(objective)/d(minimum); 0 unless that bound holds it.
    pub maximum_price: f64,
    pub minimum_price: f64,
    /// The values of that bound over which its price holds, if no binary variable switches the variable.
    #[serde(default)]
    pub bound_range: Option<Range>,
    /// The values of `coefficient` for which the plan stays optimal.
    pub coefficient_range: Option<Range>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct EnergyResult {
    pub item: Item,
    pub name: String,
    /// The mean over what it pumps, or would.
    pub lift: f64,
    /// In kWh.
    pub energy: f64,
    /// Never negative, though a maximized objective loses it.
    pub cost: f64,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct StateResult {
    pub name: String,
    /// As the linear program has it.
    pub value: f64,
    pub simulated: Option<f64>,
    pub coefficient: f64,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct ConstraintResult {
    pub item: Item,
    pub name: String,
    pub bound: f64,
    /// As the linear program has it.
    pub value: f64,
    /// As the last simulation has it; absent if a cell went dry or the simulation failed.
    pub simulated: Option<f64>,
    pub state: ConstraintState,
    /// d(objective)/d(bound as typed).
    pub shadow_price: f64,
    /// The bounds over which the shadow price holds.
    pub range: Option<Range>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum ConstraintState {
    Slack,
    Binding,
    /// By the simulation, and by more than rounding.
    Broken,
}

/// An absent end is infinite.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Range {
    pub lower: Option<RangeEnd>,
    pub upper: Option<RangeEnd>,
}

/// Where the basis changes, with the names of the variable or constraint that enters and that leaves.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct RangeEnd {
    pub value: f64,
    pub entering: Option<String>,
    pub leaving: Option<String>,
}

/// Why no plan exists.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Conflict {
    /// Constraints that cannot hold together, though they can without any one of them.
    pub constraints: Vec<Named>,
    /// Variables whose maximum is part of the cause.
    pub maximums: Vec<Named>,
    /// The constraints could hold if sites could be built in part.
    pub binary_choices: bool,
    /// The least change of bounds that are not locked that makes the whole problem feasible.
    pub relaxation: Vec<Relaxation>,
    /// It rests on the responses of a nonlinear model at one plan, so a plan may exist far from there.
    pub is_local: bool,
    /// The constraints are all locked, so no change to the others would help, and there is no relaxation.
    pub is_locked: bool,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Named {
    pub item: Item,
    pub name: String,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Relaxation {
    pub item: Item,
    pub name: String,
    pub from: f64,
    pub to: f64,
}

/// One linear program and the simulation of its plan.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Iteration {
    /// From 1.
    pub number: usize,
    /// Absent if the linear program had no optimum; the plan is then the nearest to feasible.
    pub objective: Option<f64>,
    /// As [`Solution::variables`].
    pub values: Vec<f64>,
    /// The largest change of a rate, as in the report's equation 69A.
    pub step: f64,
    /// The most that a rate was allowed to move, as a fraction of its maximum, once a trust region was needed.
    pub move_limit: Option<f64>,
    /// Each constraint's value by the linear program, and by the simulation (empty before it).
    pub predicted: Vec<f64>,
    pub simulated: Vec<f64>,
    /// Whether `values` themselves were simulated, and met every constraint. After a retreat, other rates were.
    pub holds: bool,
    /// The constraint that the simulation breaks most, and by how much in its own units.
    pub worst_violation: Option<(Named, f64)>,
    /// By the perturbation method only: the change made to each flow variable's rate, and the mean
    /// number of significant digits in the responses.
    pub perturbations: Vec<f64>,
    pub significant_digits: Option<f64>,
}

/// Counts of the work done since the session's last solve.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Work {
    pub flow: flow::Work,
    pub response_columns: usize,
    pub pivots: usize,
    pub subproblems: usize,
}

impl Work {
    pub(super) fn plus(self, more: Self) -> Self {
        Self {
            flow: flow::Work {
                orderings: self.flow.orderings + more.flow.orderings,
                factorizations: self.flow.factorizations + more.flow.factorizations,
                solves: self.flow.solves + more.flow.solves,
                simulations: self.flow.simulations + more.flow.simulations,
            },
            response_columns: self.response_columns + more.response_columns,
            pivots: self.pivots + more.pivots,
            subproblems: self.subproblems + more.subproblems,
        }
    }
}
