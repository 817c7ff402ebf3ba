//! What a lesson can read from a problem and its solution, and check.

use serde::{Deserialize, Serialize};

use super::numbers::Numbers;
use super::{Amount, MethodWord, StatusWord};
use crate::manage::{ConstraintState, Solution};
use crate::model::{Item, Project};
use crate::reports::labels::{item_unit, objective_unit};

/// A change that is smaller than this share of the value is the solver's rounding.
const NO_CHANGE: f64 = 1e-7;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Reading {
    Objective,
    Iterations,
    WellsInUse,
    BindingLimits,
    /// Of a variable.
    Value(String),
    Cost(String),
    Maximum(String),
    /// Of a limit or sum.
    Bound(String),
    ShadowPrice(String),
    Number(Amount),
    /// Since the step began.
    Change(Box<Reading>),
    /// The percentage of realizations in which the plan meets all its limits together.
    Reliability,
    /// The same for one limit or sum.
    ReliabilityOf(String),
    /// As [`Self::Reliability`], in realizations that the plan was not tuned to.
    FreshReliability,
}

pub(super) type Solved<'a> = (&'a Project, &'a Solution);

/// Where readings are taken: now, and as the step began.
#[derive(Clone, Copy)]
pub(super) struct Scene<'a> {
    pub now: Solved<'a>,
    pub before: Solved<'a>,
    pub numbers: &'a Numbers,
}

impl Reading {
    pub(super) fn of(&self, scene: Scene) -> Option<f64> {
        let (Project { management, .. }, solution) = scene.now;
        let mut variables = solution.variables.iter();
        let mut constraints = solution.constraints.iter();
        let assessment = solution.assessment.as_ref();
        let count = |count: usize| Some(count as f64);
        match self {
            Self::Objective => solution.objective,
            Self::Iterations => count(solution.iterations.len()),
            Self::WellsInUse => count(
                variables
                    .filter(|found| matches!(found.item, Item::FlowVariable(_)) && found.value > 0.0)
                    .count(),
            ),
            Self::BindingLimits => {
                count(constraints.filter(|found| found.state == ConstraintState::Binding).count())
            }
            Self::Value(name) => variables.find(|found| found.name == *name).map(|found| found.value),
            Self::Cost(name) => management.clone().cost_mut(management.find_variable(name)?).copied(),
            Self::Maximum(name) => management.clone().maximum_mut(management.find_variable(name)?).copied(),
            Self::Bound(name) => management.bound(management.find_constraint(name)?),
            Self::ShadowPrice(name) => {
                constraints.find(|found| found.name == *name).map(|found| found.shadow_price)
            }
            Self::Number(amount) => amount.value(scene.numbers).ok(),
            Self::Reliability => Some(percent(assessment?.reliability)),
            Self::ReliabilityOf(name) => assessment?
                .constraints
                .iter()
                .find(|found| found.name == *name)
                .map(|found| percent(found.reliability)),
            Self::FreshReliability => Some(percent(assessment?.fresh.as_ref()?.reliability)),
            Self::Change(reading) => {
                let before = reading.of(Scene { now: scene.before, ..scene })?;
                let change = reading.of(scene)? - before;
                Some(if change.abs() <= NO_CHANGE * before.abs() { 0.0 } else { change })
            }
        }
    }

    /// Empty if it has none, or none that is known.
    pub fn unit(&self, project: &Project) -> String {
        let management = &project.management;
        let unit = |item: Option<Item>| item.map(|item| item_unit(project, item)).unwrap_or_default();
        match self {
            Self::Objective => objective_unit(project),
            Self::Value(name) | Self::Maximum(name) => unit(management.find_variable(name)),
            Self::Bound(name) => unit(management.find_constraint(name)),
            Self::ShadowPrice(name) => {
                match (objective_unit(project), unit(management.find_constraint(name))) {
                    (objective, limit) if objective.is_empty() || limit.is_empty() => String::new(),
                    (objective, limit) => format!("{objective} per {limit}"),
                }
            }
            Self::Change(reading) => reading.unit(project),
            Self::Reliability | Self::ReliabilityOf(_) | Self::FreshReliability => "%".into(),
            Self::Iterations | Self::WellsInUse | Self::BindingLimits | Self::Cost(_) | Self::Number(_) => {
                String::new()
            }
        }
    }

    /// `shadow price of b-01`.
    pub fn label(&self) -> String {
        match self {
            Self::Objective => "objective".into(),
            Self::Iterations => "number of iterations".into(),
            Self::WellsInUse => "number of wells in use".into(),
            Self::BindingLimits => "number of binding limits".into(),
            Self::Value(name) => format!("value of {name}"),
            Self::Cost(name) => format!("cost of {name}"),
            Self::Maximum(name) => format!("maximum of {name}"),
            Self::Bound(name) => format!("limit of {name}"),
            Self::ShadowPrice(name) => format!("shadow price of {name}"),
            Self::Number(Amount::Number(_)) => "fixed number".into(),
            Self::Number(Amount::Parameter(name)) => format!("parameter {name}"),
            Self::Change(reading) => format!("change in the {}", reading.label()),
            Self::Reliability => "reliability".into(),
            Self::ReliabilityOf(name) => format!("reliability of {name}"),
            Self::FreshReliability => "reliability in fresh realizations".into(),
        }
    }

    /// Whether the plan must be tested in realizations for it.
    pub(super) fn needs_realizations(&self) -> bool {
        match self {
            Self::Change(reading) => reading.needs_realizations(),
            _ => matches!(self, Self::Reliability | Self::ReliabilityOf(_) | Self::FreshReliability),
        }
    }

    /// The variable or constraint that it is about.
    pub(super) fn name(&self) -> Option<&str> {
        match self {
            Self::Value(name)
            | Self::Cost(name)
            | Self::Maximum(name)
            | Self::Bound(name)
            | Self::ShadowPrice(name)
            | Self::ReliabilityOf(name) => Some(name),
            Self::Change(reading) => reading.name(),
            _ => None,
        }
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Check {
    Status(StatusWord),
    Method(MethodWord),
    AtLeast(Reading, Amount),
    AtMost(Reading, Amount),
    /// Within this share of what the step's solution gives.
    Matches(Reading, f64),
}

impl Check {
    /// `meant` is the problem after the step's own solution.
    pub(super) fn holds(&self, scene: Scene, meant: Solved) -> bool {
        let (project, solution) = scene.now;
        let pair =
            |reading: &Reading, amount: &Amount| reading.of(scene).zip(amount.value(scene.numbers).ok());
        match self {
            Self::Status(status) => solution.status == status.meaning(),
            Self::Method(kind) => project.management.method.kind == kind.meaning(),
            Self::AtLeast(reading, least) => {
                pair(reading, least).is_some_and(|(value, least)| value >= least)
            }
            Self::AtMost(reading, most) => pair(reading, most).is_some_and(|(value, most)| value <= most),
            Self::Matches(reading, tolerance) => {
                (reading.of(scene).zip(reading.of(Scene { now: meant, ..scene })))
                    .is_some_and(|(value, right)| is_near(value, right, *tolerance))
            }
        }
    }

    pub fn reading(&self) -> Option<&Reading> {
        match self {
            Self::AtLeast(reading, _) | Self::AtMost(reading, _) | Self::Matches(reading, _) => Some(reading),
            Self::Status(_) | Self::Method(_) => None,
        }
    }
}

/// Without the rounding by which 57 of 100 would fall short of 57%.
fn percent(share: f64) -> f64 {
    (share * 1e11).round() / 1e9
}

/// The floor lets 0 pass for a price that is 0 but for rounding.
pub(super) fn is_near(given: f64, right: f64, tolerance: f64) -> bool {
    (given - right).abs() <= (tolerance + 1e-12) * right.abs() + 1e-12
}
