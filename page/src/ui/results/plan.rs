//! What a solve left behind, and the plan that the map and the bars show.

use std::collections::HashMap;
use std::sync::Arc;

use gwm::flow::Simulation;
use gwm::manage::{ConstraintResult, EnergyResult, Iteration, Solution, VariableResult};
use gwm::model::{Item, Project};
use gwm::reports::Footing;

/// The project as it was sent to the worker. Items move as the user edits, so results are found by name.
pub struct Posed {
    pub project: Arc<Project>,
    variables: HashMap<String, usize>,
    constraints: HashMap<String, usize>,
}

impl Posed {
    pub fn new(project: Arc<Project>) -> Self {
        fn places<'a>(items: impl Iterator<Item = (Item, &'a str)>) -> HashMap<String, usize> {
            items.enumerate().map(|(place, (_, name))| (name.to_owned(), place)).collect()
        }
        let variables = places(project.management.variables());
        let constraints = places(project.management.constraints());
        Self { project, variables, constraints }
    }
}

/// A finished solve.
#[derive(Clone)]
pub struct Solved {
    pub posed: Arc<Posed>,
    pub solution: Solution,
    /// Of the plan; without a plan, of the base rates.
    pub simulation: Option<Arc<Simulation>>,
    pub reference: Option<Arc<Simulation>>,
    pub footing: Footing,
    pub milliseconds: f64,
}

impl Solved {
    pub fn project(&self) -> &Arc<Project> {
        &self.posed.project
    }

    /// Whether it was solved for a reliability.
    pub fn is_reliable(&self) -> bool {
        self.project().management.reliability.is_some()
    }

    /// Whether it has a plan, and nothing is known of that plan's reliability.
    pub fn awaits_test(&self) -> bool {
        self.solution.objective.is_some() && self.solution.assessment.is_none()
    }

    pub fn variable(&self, name: &str) -> Option<&VariableResult> {
        self.solution.variables.get(*self.posed.variables.get(name)?)
    }

    pub fn constraint(&self, name: &str) -> Option<&ConstraintResult> {
        self.solution.constraints.get(*self.posed.constraints.get(name)?)
    }
}

/// An iteration as it arrived from the worker.
pub struct Iterate {
    pub posed: Arc<Posed>,
    pub iteration: Iteration,
    /// Absent where the heads of every iteration would not fit in memory.
    pub simulation: Option<Arc<Simulation>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Source {
    Solution,
    /// A linear program's plan that no simulation has confirmed. The heads are those of an earlier plan.
    Estimate,
    /// The iteration of this number.
    Iteration(usize),
    /// A plan that the user is trying out, by its label.
    Other(&'static str),
}

/// Rates and heads to show.
pub struct Plan {
    pub source: Source,
    pub posed: Arc<Posed>,
    pub objective: Option<f64>,
    /// Flow, external and binary variables; empty if there is no plan.
    pub values: Vec<f64>,
    /// Limits and then sums: simulated where known, else predicted.
    pub levels: Vec<f64>,
    /// Of a what-if.
    pub solution: Option<Arc<Solution>>,
    pub energy: Vec<EnergyResult>,
    pub simulation: Option<Arc<Simulation>>,
}

impl Plan {
    pub fn of_solution(solved: &Solved) -> Self {
        Self::new(Source::Solution, solved.posed.clone(), &solved.solution, solved.simulation.clone())
    }

    pub fn new(
        source: Source,
        posed: Arc<Posed>,
        solution: &Solution,
        simulation: Option<Arc<Simulation>>,
    ) -> Self {
        Self {
            source,
            posed,
            objective: solution.objective,
            values: solution.variables.iter().map(|variable| variable.value).collect(),
            levels: solution.constraints.iter().map(|row| row.simulated.unwrap_or(row.value)).collect(),
            solution: None,
            energy: solution.energy.clone(),
            simulation,
        }
    }

    pub fn of_step(step: &Iterate, source: Source) -> Self {
        let Iteration { objective, values, predicted, simulated, .. } = &step.iteration;
        Self {
            source,
            posed: step.posed.clone(),
            objective: *objective,
            values: values.clone(),
            levels: if simulated.is_empty() { predicted } else { simulated }.clone(),
            solution: None,
            energy: Vec::new(),
            simulation: step.simulation.clone(),
        }
    }

    pub fn project(&self) -> &Arc<Project> {
        &self.posed.project
    }

    pub fn value(&self, variable: &str) -> Option<f64> {
        self.values.get(*self.posed.variables.get(variable)?).copied()
    }

    pub fn level(&self, constraint: &str) -> Option<f64> {
        self.levels.get(*self.posed.constraints.get(constraint)?).copied()
    }
}
