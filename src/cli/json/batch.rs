//! The JSON of `gwm batch`.

use std::collections::BTreeMap;

use gwm::model::Project;
use gwm::{Operation, Row, Scenario};
use serde::Serialize;

use super::{Units, goal_name, status_name};

#[derive(Serialize)]
pub struct Batch<'a> {
    goal: &'static str,
    units: Units,
    resumed: usize,
    scenarios: Vec<Solved<'a>>,
    warnings: Vec<String>,
}

#[derive(Serialize)]
struct Solved<'a> {
    name: &'a str,
    set: BTreeMap<&'a str, f64>,
    scale: BTreeMap<&'a str, f64>,
    status: &'static str,
    message: Option<&'a str>,
    objective: Option<f64>,
    gap: Option<f64>,
    reliability: Option<f64>,
    fresh_reliability: Option<f64>,
    variables: Vec<Variable<'a>>,
    binding: Vec<Binding<'a>>,
    warnings: &'a [String],
}

#[derive(Serialize)]
struct Variable<'a> {
    name: &'a str,
    value: f64,
}

#[derive(Serialize)]
struct Binding<'a> {
    name: &'a str,
    shadow_price: f64,
}

pub fn row_status_name(row: &Row) -> &'static str {
    row.status.map_or("failed", status_name)
}

impl<'a> Batch<'a> {
    pub fn new(
        project: &'a Project,
        scenarios: &'a [Scenario],
        rows: &'a [Row],
        resumed: usize,
        warnings: Vec<String>,
    ) -> Self {
        let results = scenarios.iter().zip(rows).map(|(scenario, row)| Solved::new(project, scenario, row));
        let goal = goal_name(project.management.objective.goal);
        Self { goal, units: Units::of(project), resumed, scenarios: results.collect(), warnings }
    }
}

impl<'a> Solved<'a> {
    fn new(project: &'a Project, scenario: &'a Scenario, row: &'a Row) -> Self {
        let (mut set, mut scale) = (BTreeMap::new(), BTreeMap::new());
        for change in scenario.changes() {
            match change.operation {
                Operation::Set(value) => set.insert(&*change.name, value),
                Operation::Scale(factor) => scale.insert(&*change.name, factor),
                Operation::Keep | Operation::Unreadable(_) => None,
            };
        }
        let variables = project.management.variables().zip(&row.variables);
        Self {
            name: scenario.name(),
            set,
            scale,
            status: row_status_name(row),
            message: row.message.as_deref(),
            objective: row.objective,
            gap: row.gap,
            reliability: row.reliability,
            fresh_reliability: row.fresh_reliability,
            variables: variables.map(|((_, name), &value)| Variable { name, value }).collect(),
            binding: row.binding.iter().map(|(name, price)| Binding { name, shadow_price: *price }).collect(),
            warnings: &row.warnings,
        }
    }
}
