//! A plan's figures in the project's terms: values, prices, ranges, and the state of each constraint.

use super::assembly::{Assembly, states_at};
use super::problem::{Constraint, Problem};
use super::trial::Trial;
use super::{
    ConstraintResult, ConstraintState, Named, Range, RangeEnd, Solution, StateResult, VariableResult,
};
use crate::lp::{self, Member, Optimum, Program};
use crate::model::ResponseMatrix;

/// A miss is rounding if it is below this share of what the plan does to a constraint (GWM's five digits),
const ROUNDING_OF_EFFECT: f64 = 1e-5;
/// or below this share of the numbers whose difference it is.
const ROUNDING_OF_SIZE: f64 = 1e-7;

/// A linear program's optimum, with what it was built from.
pub(super) struct Plan {
    pub response: ResponseMatrix,
    pub assembly: Assembly,
    pub optimum: Optimum,
}

impl Plan {
    pub fn rates(&self) -> &[f64] {
        &self.optimum.values[..self.response.columns.len()]
    }

    pub fn predicted(&self) -> Vec<f64> {
        self.optimum
            .activities
            .iter()
            .zip(&self.assembly.offsets)
            .map(|(activity, offset)| activity + offset)
            .collect()
    }
}

/// A constraint as a simulation has it.
#[derive(Clone, Copy)]
pub(super) struct Reading {
    /// None if a cell is dry.
    pub value: Option<f64>,
    slack: f64,
    rounding: f64,
}

impl Reading {
    /// `effect` is the sum of what each decision does to the constraint, with none cancelling another.
    pub fn new(
        constraint: &Constraint,
        decisions: &[f64],
        states: &[Option<f64>],
        datums: &[Option<f64>],
        effect: f64,
    ) -> Self {
        let value = constraint.value(decisions, states);
        let size = |&(state, weight): &(usize, f64)| {
            weight.abs() * (states[state].unwrap_or(0.0).abs() + datums[state].unwrap_or(0.0).abs())
        };
        let size = constraint.bound.abs() + constraint.state_terms.iter().map(size).sum::<f64>();
        // A sum of decisions with a bound carries its own scale, however small.
        let least = if constraint.state_terms.is_empty() && size > 0.0 { 0.0 } else { 1e-9 };
        Self {
            value,
            slack: value
                .map_or(f64::NEG_INFINITY, |value| constraint.relation.slack(value, constraint.bound)),
            rounding: (ROUNDING_OF_EFFECT * effect).max(ROUNDING_OF_SIZE * size).max(least),
        }
    }

    /// How far the value lies inside its bound; negative if it lies outside.
    pub fn slack(&self) -> f64 {
        self.slack
    }

    pub fn miss(&self) -> f64 {
        (-self.slack).max(0.0)
    }

    /// The miss that is put down to rounding.
    pub fn rounding(&self) -> f64 {
        self.rounding
    }

    pub fn is_broken(&self) -> bool {
        self.slack < -self.rounding
    }
}

/// Every constraint at `decisions`, whose rates give `states`.
pub(super) fn read(
    problem: &Problem,
    decisions: &[f64],
    states: &[Option<f64>],
    datums: &[Option<f64>],
    program: Option<&Program>,
) -> Vec<Reading> {
    (problem.constraints.iter().enumerate())
        .map(|(row, constraint)| {
            let terms = program.map_or(&constraint.decision_terms, |program| &program.rows[row].terms);
            let effect =
                terms.iter().map(|&(column, coefficient)| (coefficient * decisions[column]).abs()).sum();
            Reading::new(constraint, decisions, states, datums, effect)
        })
        .collect()
}

/// The constraint that is missed by most for its size, and by how much in its own units.
pub(super) fn worst_violation(problem: &Problem, readings: &[Reading]) -> Option<(Named, f64)> {
    let missed = problem
        .constraints
        .iter()
        .zip(readings)
        .filter(|(_, reading)| reading.value.is_some() && reading.slack < 0.0);
    let (constraint, reading) =
        missed.min_by(|(_, a), (_, b)| (a.slack / a.rounding).total_cmp(&(b.slack / b.rounding)))?;
    Some((Named { item: constraint.item, name: constraint.name.to_owned() }, -reading.slack))
}

impl Solution {
    /// Records given decisions and their simulation, without prices.
    pub(super) fn record_trial(
        &mut self,
        problem: &Problem,
        decisions: &[f64],
        trial: &Trial,
        readings: &[Reading],
    ) {
        self.record_values(problem, decisions, &trial.states);
        self.record_simulation(problem, trial, readings);
        for (result, reading) in self.constraints.iter_mut().zip(readings) {
            if reading.slack.abs() <= reading.rounding {
                result.state = ConstraintState::Binding;
            }
        }
    }

    /// Records a plan as its linear program has it.
    pub(super) fn record_plan(&mut self, problem: &Problem, plan: &Plan) {
        let (program, optimum) = (&plan.assembly.program, &plan.optimum);
        let states: Vec<_> = states_at(&plan.response, plan.rates()).into_iter().map(Some).collect();
        self.record_values(problem, &optimum.values, &states);
        (self.objective, self.bound) = (Some(optimum.objective), optimum.bound);

        // With a curved objective, every change of a bound or a cost changes the prices.
        let ranges = plan.assembly.products.is_empty().then(|| lp::ranges(program, optimum));
        for (row, result) in self.constraints.iter_mut().enumerate() {
            result.state =
                if optimum.binding[row] { ConstraintState::Binding } else { ConstraintState::Slack };
            result.shadow_price = optimum.duals[row] + 0.0;
            let offset = plan.assembly.offsets[row];
            result.range =
                ranges.as_ref().map(|ranges| named_range(problem, program, ranges.rhs[row], offset));
        }
        let marginals = marginals(problem, program, optimum);
        for (column, result) in self.variables.iter_mut().enumerate().take(problem.continuous_count()) {
            let (marginal, (minimum, maximum)) = (marginals[column], problem.bounds(column));
            let wants_more = (marginal > 0.0) == program.maximize;
            let rests_on = |bound: f64| (result.value - bound).abs() <= 1e-9 * bound;
            result.reduced_cost = marginal;
            result.maximum_price =
                if wants_more && rests_on(maximum) && program.columns[column].upper == maximum {
                    marginal
                } else {
                    0.0
                };
            result.minimum_price =
                if !wants_more && minimum > 0.0 && rests_on(minimum) { marginal } else { 0.0 };
            let Some(ranges) = &ranges else { continue };
            let is_priced = result.maximum_price != 0.0 && !problem.is_switched(column);
            result.bound_range = ranges.bounds[column]
                .filter(|_| is_priced)
                .map(|range| named_range(problem, program, range, 0.0));
            let of_states = program.columns[column].cost - result.coefficient;
            result.coefficient_range = Some(named_range(problem, program, ranges.costs[column], -of_states));
        }
    }

    pub(super) fn record_simulation(&mut self, problem: &Problem, trial: &Trial, readings: &[Reading]) {
        for (result, reading) in self.constraints.iter_mut().zip(readings) {
            result.simulated = reading.value;
            if reading.is_broken() {
                result.state = ConstraintState::Broken;
            }
        }
        for (result, &state) in
            self.state_variables.iter_mut().zip(&trial.states[problem.management.limits.len()..])
        {
            result.simulated = state;
        }
        self.run = Some(trial.run.clone());
        self.record_energy(problem, trial);
    }

    fn record_energy(&mut self, problem: &Problem, trial: &Trial) {
        self.energy = problem.pumps.results(problem.wells(), &trial.rates, &trial.run);
        if problem.management.pays_for_energy() {
            let decisions: Vec<f64> = self.variables.iter().map(|variable| variable.value).collect();
            let objective = Some(problem.objective(&decisions, trial));
            self.bound = if self.bound == self.objective { objective } else { self.bound };
            self.objective = objective;
        }
        if let Some(well) = problem.pumps.overdrawn(&trial.rates, &trial.run) {
            self.warn(format!(
                "The level in well {} lies below the bottom of its cell, so it could not give this rate. Lower its \
                 maximum, or give it a screen and a limit on the level in it.",
                problem.wells()[well].name
            ));
        }
    }

    fn record_values(&mut self, problem: &Problem, decisions: &[f64], states: &[Option<f64>]) {
        self.objective = Some(problem.linear_objective(decisions, states));
        self.variables = (problem.decisions().zip(decisions).zip(&problem.decision_costs))
            .map(|(((item, name), &value), &coefficient)| VariableResult {
                item,
                name: name.to_owned(),
                value: value + 0.0,
                coefficient,
                reduced_cost: 0.0,
                maximum_price: 0.0,
                minimum_price: 0.0,
                bound_range: None,
                coefficient_range: None,
            })
            .collect();
        let management = problem.management;
        self.state_variables = (management.state_variables.iter().zip(&problem.state_costs))
            .zip(&states[management.limits.len()..])
            .map(|((variable, &coefficient), state)| StateResult {
                name: variable.name.clone(),
                value: state.unwrap_or(f64::NAN),
                simulated: None,
                coefficient,
            })
            .collect();
        self.constraints = (problem.constraints.iter())
            .map(|constraint| ConstraintResult {
                item: constraint.item,
                name: constraint.name.to_owned(),
                bound: constraint.bound,
                value: constraint.value(decisions, states).unwrap_or(f64::NAN),
                simulated: None,
                state: ConstraintState::Slack,
                shadow_price: 0.0,
                range: None,
            })
            .collect();
    }
}

/// Reduced costs, with the prices of the ties to binary variables given back to the variables that they bound.
fn marginals(problem: &Problem, program: &Program, optimum: &Optimum) -> Vec<f64> {
    let mut marginals = optimum.reduced_costs.clone();
    for (row, dual) in program.rows.iter().zip(&optimum.duals).skip(problem.constraints.len()) {
        for &(column, coefficient) in &row.terms {
            marginals[column] += dual * coefficient;
        }
    }
    marginals.iter().map(|marginal| marginal + 0.0).collect()
}

fn named_range(problem: &Problem, program: &Program, range: lp::Range, shift: f64) -> Range {
    let name = |member| match member {
        Member::Column(column) => program.columns[column].name.clone(),
        Member::Row(row) if row < problem.constraints.len() => program.rows[row].name.clone(),
        // A tie's slack is the room between its variable and a bound.
        Member::Row(tie) => program.columns[program.rows[tie].terms[0].0].name.clone(),
    };
    let end = |end: lp::RangeEnd| RangeEnd {
        value: end.value + shift,
        entering: end.entering.map(name),
        leaving: end.leaving.map(name),
    };
    Range { lower: range.lower.map(end), upper: range.upper.map(end) }
}
