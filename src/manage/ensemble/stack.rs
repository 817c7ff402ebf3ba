//! Several realizations as one flow model, in which the optimizer must meet every limit of each.
//!
//! The states are those of a *lead* model, and then those of each realization in turn. The lead is simulated here,
//! and gives the heads that SLP steers by and the states that have a cost; its own limits need not hold.

use std::ops::Range;
use std::sync::Arc;

use super::Outcome;
use super::store::Supply;
use crate::flow::{Failure, Observation, Progress, Run};
use crate::manage::flow::{Flow, OneModel};
use crate::manage::problem::{Constraint, Problem};
use crate::manage::trial::{Trial, Trouble};
use crate::manage::{ConstraintResult, ConstraintState, Iteration, Solution};
use crate::model::Relation;

pub(super) struct Stack<'a, 's, 'p> {
    lead: OneModel<'a>,
    supply: &'a mut Supply<'s, 'p>,
    kept: &'a [usize],
    is_linear: bool,
    datums: Vec<Option<f64>>,
    /// The first rates that some realization could not bear.
    pub too_much: Option<Vec<f64>>,
}

impl<'a, 's, 'p> Stack<'a, 's, 'p> {
    pub fn new(
        lead: OneModel<'a>,
        supply: &'a mut Supply<'s, 'p>,
        kept: &'a [usize],
        is_linear: bool,
    ) -> Self {
        Self { lead, supply, kept, is_linear, datums: Vec::new(), too_much: None }
    }

    /// With their responses, since a task that came back for those would have to simulate again.
    fn outcomes(&mut self, rates: &[f64], progress: Progress) -> Result<Vec<Arc<Outcome>>, Failure> {
        self.supply.outcomes(self.kept, rates, true, progress).ok_or(Failure::Cancelled)
    }

    fn first_trouble(&self, outcomes: &[Arc<Outcome>]) -> Option<Trouble> {
        let (&realization, outcome) =
            self.kept.iter().zip(outcomes).find(|(_, own)| own.trouble.is_some())?;
        let name = self.supply.store.runner.realizations.name(realization);
        let message = format!("in realization {name}, {}", outcome.trouble.as_ref()?);
        Some(Trouble::Elsewhere { message, place: outcome.trouble_place })
    }

    fn of_lead(&self, trial: &Trial) -> Trial {
        Trial { states: trial.states[..self.lead.datums.len()].to_vec(), ..trial.clone() }
    }
}

impl Flow for Stack<'_, '_, '_> {
    fn is_linear(&self) -> bool {
        self.is_linear
    }

    fn has_derivatives(&self) -> bool {
        self.lead.has_derivatives()
    }

    fn effort(&self) -> u64 {
        // Each realization begins every simulation afresh, which takes a few times as long as the lead's.
        self.lead.effort() * (1 + 4 * self.kept.len() as u64)
    }

    fn simulate_reference(&mut self, progress: Progress) -> Result<Option<Arc<Run>>, Failure> {
        let run = self.lead.simulate_reference(progress)?;
        // They only tell how much of a state is rounding.
        self.datums = self.lead.datums.repeat(1 + self.kept.len());
        Ok(run)
    }

    fn datums(&self) -> &[Option<f64>] {
        &self.datums
    }

    fn simulate(&mut self, rates: &[f64], near: Option<&Run>, progress: Progress) -> Result<Trial, Failure> {
        let (outcomes, count) = (self.outcomes(rates, progress)?, self.lead.datums.len());
        let first = self.first_trouble(&outcomes);
        self.too_much = self.too_much.take().or_else(|| first.is_some().then(|| rates.to_vec()));
        let mut trial = self.lead.simulate(rates, near, progress)?;
        for outcome in outcomes {
            let end = trial.states.len() + count;
            trial.states.extend(outcome.states_at(rates).into_iter().map(Some));
            trial.states.resize(end, None);
            trial.dry_elsewhere.extend(&outcome.dry_wells);
        }
        Ok(Trial { trouble_elsewhere: first, ..trial })
    }

    fn linearize(
        &mut self,
        base: &Trial,
        perturbed: Option<&mut Iteration>,
        progress: Progress,
    ) -> Result<Vec<Vec<f64>>, Trouble> {
        let outcomes = self.outcomes(&base.rates, progress)?;
        if let Some(trouble) = self.first_trouble(&outcomes) {
            return Err(trouble);
        }
        let mut columns = self.lead.linearize(&self.of_lead(base), perturbed, progress)?;
        for (well, column) in columns.iter_mut().enumerate() {
            let pumps = column.split_off(self.lead.datums.len());
            column.reserve_exact(base.states.len() + pumps.len() - column.len());
            outcomes.iter().for_each(|outcome| column.extend_from_slice(&outcome.columns[well]));
            column.extend(pumps);
        }
        Ok(columns)
    }

    fn head_responses(
        &mut self,
        base: &Trial,
        heads: &[Observation],
        progress: Progress,
    ) -> Result<Vec<Vec<f64>>, Failure> {
        self.lead.head_responses(&self.of_lead(base), heads, progress)
    }
}

/// The problem that a [`Stack`] answers: each constraint on states has a row for each realization.
pub(super) struct Stacked<'a> {
    pub problem: Problem<'a>,
    /// For each constraint of the plain problem, its rows.
    pub rows: Vec<Range<usize>>,
}

impl<'a> Stacked<'a> {
    pub fn new(plain: &Problem<'a>, realizations: usize) -> Self {
        let (mut problem, mut rows) = (Problem::new(plain.project), Vec::<Range<usize>>::new());
        problem.constraints.clear();
        for constraint in &plain.constraints {
            let first = problem.constraints.len();
            let copies = if constraint.state_terms.is_empty() { 1 } else { realizations };
            problem.constraints.extend((1..=copies).map(|block| {
                let shifted =
                    |&(state, weight): &(usize, f64)| (block * plain.observations.len() + state, weight);
                Constraint {
                    state_terms: constraint.state_terms.iter().map(shifted).collect(),
                    ..constraint.clone()
                }
            }));
            rows.push(first..problem.constraints.len());
        }
        for group in plain.groups(rows.len()) {
            let family = rows[group.start].start..rows[group.end - 1].end;
            if family.len() > 1 && plain.constraints[group.start].relation != Relation::Equal {
                problem.families.push(family);
            }
        }
        Self { problem, rows }
    }

    /// The one of `rows` that has least room, or is dry: NaN.
    fn worst(&self, rows: &Range<usize>, value: &dyn Fn(usize) -> f64) -> usize {
        let Constraint { relation, bound, .. } = self.problem.constraints[rows.start];
        let room = |row: usize| Some(relation.slack(value(row), bound)).filter(|room| !room.is_nan());
        let room = |row: usize| room(row).unwrap_or(f64::NEG_INFINITY);
        rows.clone().min_by(|&a, &b| room(a).total_cmp(&room(b))).unwrap_or(rows.start)
    }

    /// With only the worst realization's value of each constraint.
    pub fn folded_iteration(&self, iteration: &Iteration) -> Iteration {
        let worst = |values: &Vec<f64>| {
            let rows = self.rows.iter().take_while(|rows| rows.end <= values.len());
            rows.map(|rows| values[self.worst(rows, &|row| values[row])]).collect()
        };
        Iteration {
            predicted: worst(&iteration.predicted),
            simulated: worst(&iteration.simulated),
            ..iteration.clone()
        }
    }

    /// Makes it a solution of the plain problem. Gives, for each realization, the constraints that bind in it.
    pub fn fold(&self, solution: &mut Solution, realizations: usize) -> Vec<Vec<usize>> {
        let results = std::mem::take(&mut solution.constraints);
        let mut binding = vec![Vec::new(); realizations];
        for (place, rows) in self.rows.iter().enumerate().filter(|_| !results.is_empty()) {
            let own = &results[rows.clone()];
            let is_simulated = own.iter().any(|result| result.simulated.is_some());
            let level = |row: usize| match &results[row] {
                result if is_simulated => result.simulated.unwrap_or(f64::NAN),
                result => result.value,
            };
            let states = [ConstraintState::Broken, ConstraintState::Binding];
            solution.constraints.push(ConstraintResult {
                value: results[self.worst(rows, &|row| results[row].value)].value,
                state: (states.into_iter().find(|&state| own.iter().any(|result| result.state == state)))
                    .unwrap_or(ConstraintState::Slack),
                shadow_price: own.iter().fold(0.0, |sum, result| sum + result.shadow_price),
                ..results[self.worst(rows, &level)].clone()
            });
            if !self.problem.constraints[rows.start].state_terms.is_empty() {
                let binds = own.iter().map(|result| result.state == ConstraintState::Binding);
                binding.iter_mut().zip(binds).filter(|entry| entry.1).for_each(|(list, _)| list.push(place));
            }
        }
        solution.iterations.iter_mut().for_each(|iteration| *iteration = self.folded_iteration(iteration));
        solution.base_values.truncate(self.problem.observations.len());
        // They have a row for each realization, which nothing that reads them expects.
        (solution.response, solution.program) = (None, None);
        binding
    }
}
