//! What pumping anywhere would do, by one adjoint solve: to the objective, or to one limit.

use serde::{Deserialize, Serialize};

use super::problem::{Problem, flow_weight, observation};
use super::{Event, Observer, Session, SimulationError, Solution, Stage, energy};
use crate::flow::Observation;
use crate::model::{Diagnostic, Direction, Limit, Project};

/// A well that could be put in any cell. It is in no sum, and has no binary variable.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Candidate {
    pub direction: Direction,
    pub periods: Vec<usize>,
    pub cost: f64,
}

impl Candidate {
    /// A candidate like the project's first available well; without one, a free withdrawal in all periods.
    pub fn typical(project: &Project) -> Self {
        match project.management.flow_variables.iter().find(|well| well.available) {
            Some(well) => Self { direction: well.direction, periods: well.periods.clone(), cost: well.cost },
            None => Self {
                direction: Direction::Withdrawal,
                periods: (0..project.flow.periods.len()).collect(),
                cost: 0.0,
            },
        }
    }
}

impl Session {
    /// For each cell, d(objective)/d(rate) of `candidate` there, with the other wells adjusting: its reduced cost.
    /// NaN where the cell is inactive or dry. `solution` is the project's optimum.
    pub fn next_well_map(
        &mut self,
        project: &Project,
        solution: &Solution,
        candidate: &Candidate,
        observer: Observer,
    ) -> Result<Vec<f64>, SimulationError> {
        self.prepare(project)?;
        let problem = Problem::new(project);
        let priced = solution.constraints.len() == problem.constraints.len() && solution.program.is_some();
        if !priced || solution.objective.is_none() {
            return Err(unusable(
                "the value of a new well follows from an optimum's shadow prices, and there is no optimum",
            ));
        }
        let mut weights = vec![0.0; project.management.limits.len()];
        weights.extend(&problem.state_costs);
        for (constraint, result) in problem.constraints.iter().zip(&solution.constraints) {
            for &(state, weight) in &constraint.state_terms {
                weights[state] -= result.shadow_price * weight;
            }
        }
        let priced_states = problem.observations.iter().zip(weights).filter(|&(_, weight)| weight != 0.0);
        let mut terms: Vec<_> = priced_states
            .flat_map(|(state, weight)| {
                state.terms.iter().map(move |(quantity, share)| (quantity.clone(), share * weight))
            })
            .collect();
        for area in &solution.areas {
            let Some(limit) = project.management.limits.get(area.limit) else { continue };
            for member in &area.tight {
                let own = observation(&Limit { measure: member.measure.clone(), ..limit.clone() }).terms;
                terms.extend(
                    own.into_iter().map(|(quantity, share)| (quantity, -share * member.shadow_price)),
                );
            }
        }
        let rates: Vec<f64> = solution.variables.iter().map(|variable| variable.value).collect();
        let lifted = solution.run.iter().flat_map(|run| problem.pumps.cost_of_heads(&rates, run));
        terms.extend(lifted.map(|(head, slope)| (head, project.management.objective.as_loss(slope))));
        let mut effects = self.response_to(project, solution, &Observation { terms }, candidate, observer)?;
        for run in solution.run.iter().filter(|_| candidate.direction == Direction::Withdrawal) {
            let costs = energy::cost_of_first_water(project, &candidate.periods, run);
            effects
                .iter_mut()
                .zip(costs)
                .for_each(|(effect, cost)| *effect += project.management.objective.as_loss(cost));
        }
        let own_cost = candidate.cost * flow_weight(project, &candidate.periods);
        Ok(effects.into_iter().map(|effect| own_cost + effect).collect())
    }

    /// For each cell, d(value of the limit)/d(rate) of `candidate` there, about the solution's plan. For a
    /// depletion limit and a withdrawal this is the share of the pumping that the stream gives up: its capture.
    /// An area has the map of its worst member.
    pub fn response_map(
        &mut self,
        project: &Project,
        solution: &Solution,
        limit: usize,
        candidate: &Candidate,
        observer: Observer,
    ) -> Result<Vec<f64>, SimulationError> {
        self.prepare(project)?;
        let mut own =
            project.management.limits.get(limit).ok_or_else(|| unusable("there is no such limit"))?.clone();
        if own.measure.is_area() {
            let area = solution.area(limit).ok_or_else(|| unusable("the limit has not been simulated"))?;
            own.measure = area.worst.measure.clone();
        }
        self.response_to(project, solution, &observation(&own), candidate, observer)
    }

    fn response_to(
        &mut self,
        project: &Project,
        solution: &Solution,
        observation: &Observation,
        candidate: &Candidate,
        observer: Observer,
    ) -> Result<Vec<f64>, SimulationError> {
        let run = solution.run.as_ref().ok_or_else(|| unusable("the model has not been simulated"))?;
        let (periods, count) = (&candidate.periods, project.flow.periods.len());
        if !periods.is_sorted_by(|a, b| a < b) || periods.last().is_none_or(|&last| last >= count) {
            return Err(unusable(&format!("the new well needs stress periods from 1 to {count}, in order")));
        }
        let progress = &mut |fraction| observer(Event::Progress { stage: Stage::Responses, fraction });
        let per_inflow =
            self.prepare_flow(project)?.simulator.sensitivity(run, observation, periods, progress)?;
        Ok(per_inflow.into_iter().map(|response| response * candidate.direction.sign() + 0.0).collect())
    }
}

fn unusable(message: &str) -> SimulationError {
    SimulationError::Unusable(vec![Diagnostic::error(message)])
}
