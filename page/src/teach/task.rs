//! What a lesson can change in a problem, read from its solution, and check.

use gwm::manage::Solution;
use gwm::model::{Item, Management, Project};
use serde::{Deserialize, Serialize};

use super::words::{MethodWord, StatusWord};
use crate::editor::{Knob, Revision};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Edit {
    Bound(String, f64),
    Cost(String, f64),
    Maximum(String, f64),
    /// Wells, limits and sums.
    Remove(Vec<String>),
    Method(MethodWord),
}

impl Revision for Edit {
    fn removed(&self) -> Option<&[String]> {
        if let Self::Remove(names) = self { Some(names) } else { None }
    }

    fn apply(&self, management: &mut Management) -> Result<(), String> {
        let (place, name, value) = match self {
            Self::Bound(name, value) => {
                (management.find_constraint(name).and_then(|item| management.bound_mut(item)), name, value)
            }
            Self::Cost(name, value) => {
                (management.find_variable(name).and_then(|item| management.cost_mut(item)), name, value)
            }
            Self::Maximum(name, value) => {
                (management.find_variable(name).and_then(|item| management.maximum_mut(item)), name, value)
            }
            Self::Remove(names) => {
                management.flow_variables.retain(|well| !names.contains(&well.name));
                management.limits.retain(|limit| !names.contains(&limit.name));
                management.sums.retain(|sum| !names.contains(&sum.name));
                return Ok(());
            }
            Self::Method(kind) => {
                management.method.kind = kind.meaning();
                return Ok(());
            }
        };
        let place = place.filter(|_| value.is_finite());
        *place.ok_or_else(|| {
            format!("The lesson cannot set {name} to {value}: the problem has no such number.")
        })? = *value;
        Ok(())
    }
}

/// A number in a problem or its solution.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Reading {
    Objective,
    Iterations,
    WellsInUse,
    /// Of a variable.
    Value(String),
    Cost(String),
    Maximum(String),
    /// Of a limit or sum.
    Bound(String),
    ShadowPrice(String),
}

impl Reading {
    pub fn of(&self, project: &Project, solution: &Solution) -> Option<f64> {
        let management = &project.management;
        let mut variables = solution.variables.iter();
        match self {
            Self::Objective => solution.objective,
            Self::Iterations => Some(solution.iterations.len() as f64),
            Self::WellsInUse => Some(
                variables
                    .filter(|found| matches!(found.item, Item::FlowVariable(_)) && found.value > 0.0)
                    .count() as f64,
            ),
            Self::Value(name) => variables.find(|found| found.name == *name).map(|found| found.value),
            Self::Cost(name) => Knob::Cost.value(management, management.find_variable(name)?),
            Self::Maximum(name) => Knob::Maximum.value(management, management.find_variable(name)?),
            Self::Bound(name) => management.bound(management.find_constraint(name)?),
            Self::ShadowPrice(name) => {
                solution.constraints.iter().find(|found| found.name == *name).map(|found| found.shadow_price)
            }
        }
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Check {
    Status(StatusWord),
    Method(MethodWord),
    AtLeast(Reading, f64),
    AtMost(Reading, f64),
}

impl Check {
    pub fn holds(&self, project: &Project, solution: &Solution) -> bool {
        match self {
            Self::Status(status) => solution.status == status.meaning(),
            Self::Method(kind) => project.management.method.kind == kind.meaning(),
            Self::AtLeast(reading, least) => {
                reading.of(project, solution).is_some_and(|value| value >= *least)
            }
            Self::AtMost(reading, most) => reading.of(project, solution).is_some_and(|value| value <= *most),
        }
    }
}
