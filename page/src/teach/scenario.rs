//! Two solved projects, side by side.

use std::collections::HashMap;
use std::sync::Arc;

use gwm::flow::Simulation;
use gwm::manage::{Solution, Status};
use gwm::model::Project;
use gwm::ordered::Ordered;
use serde::{Deserialize, Serialize};

use super::changes::changes;
use crate::plan::have_same_cells;
use crate::wording::Unit;

/// As much of a solution as a comparison needs.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Snapshot {
    pub status: Status,
    pub objective: Option<f64>,
    pub values: Vec<(String, f64)>,
    /// Of the plan, if there is one.
    pub simulation: Option<Arc<Simulation>>,
}

impl Snapshot {
    pub fn new(solution: &Solution, simulation: Option<Arc<Simulation>>) -> Self {
        Self {
            status: solution.status,
            objective: solution.objective,
            values: solution
                .variables
                .iter()
                .map(|variable| (variable.name.clone(), variable.value))
                .collect(),
            simulation: simulation.filter(|_| solution.objective.is_some()),
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Comparison {
    /// A sentence for each difference between the projects.
    pub changes: Vec<String>,
    /// The variables whose values differ, the largest change first.
    pub rates: Vec<RateChange>,
    /// The later heads less the earlier, if both have a plan on one grid with the period asked for.
    pub head_difference: Option<Arc<Vec<f64>>>,
}

/// A value is absent where its scenario has no such variable, or no plan.
#[derive(Clone, Debug, PartialEq)]
pub struct RateChange {
    pub name: String,
    pub before: Option<f64>,
    pub after: Option<f64>,
    pub unit: Unit,
}

impl RateChange {
    pub fn change(&self) -> f64 {
        self.after.unwrap_or(0.0) - self.before.unwrap_or(0.0)
    }
}

impl Comparison {
    pub fn new(before: (&Project, &Snapshot), after: (&Project, &Snapshot), period: usize) -> Self {
        let same_cells = have_same_cells(&before.0.flow, &after.0.flow);
        Self {
            changes: changes(before.0, after.0),
            rates: rate_changes(before.1, after.1, [after.0, before.0]),
            head_difference: same_cells.then(|| head_difference(before.1, after.1, period)).flatten(),
        }
    }
}

fn head_difference(before: &Snapshot, after: &Snapshot, period: usize) -> Option<Arc<Vec<f64>>> {
    let [old, new] = [before, after].map(|snapshot| snapshot.simulation.as_ref()?.periods.get(period));
    Some(Arc::new(new?.heads.iter().zip(&old?.heads).map(|(new, old)| new - old).collect()))
}

/// Each is in its unit in the first of `projects` that has it.
fn rate_changes(before: &Snapshot, after: &Snapshot, projects: [&Project; 2]) -> Vec<RateChange> {
    let mut earlier: HashMap<&String, f64> =
        before.values.iter().map(|(name, value)| (name, *value)).collect();
    let change = |name: &String, before, after| RateChange {
        name: name.clone(),
        before,
        after,
        unit: Unit::default(),
    };
    let mut rates: Vec<_> =
        after.values.iter().map(|(name, value)| change(name, earlier.remove(name), Some(*value))).collect();
    let gone = before.values.iter().filter(|(name, _)| earlier.contains_key(name));
    rates.extend(gone.map(|(name, value)| change(name, Some(*value), None)));
    rates.retain(|rate| rate.change().abs() > 1e-7 * rate.before.unwrap_or(0.0));
    for rate in &mut rates {
        let unit = |project: &Project| Some(Unit::of(project, project.management.find_variable(&rate.name)?));
        rate.unit = projects.into_iter().find_map(unit).unwrap_or_default();
    }
    rates.order_by(|a, b| b.change().abs().total_cmp(&a.change().abs()));
    rates
}
