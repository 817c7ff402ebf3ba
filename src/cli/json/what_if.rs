//! The JSON of `gwm tradeoff` and `gwm map`.

use gwm::manage::{self, Candidate};
use gwm::model::{Item, Project};
use serde::Serialize;

use super::{Shape, direction_name, status_name};

#[derive(Serialize)]
pub struct Tradeoff<'a> {
    constraints: &'a [&'a str],
    variables: Vec<&'a str>,
    points: Vec<Point<'a>>,
    infeasible_below: Option<f64>,
    infeasible_above: Option<f64>,
    complete: bool,
    warnings: Vec<String>,
}

#[derive(Serialize)]
struct Point<'a> {
    bound: f64,
    status: &'static str,
    objective: Option<f64>,
    slope: Option<f64>,
    is_break: bool,
    values: &'a [f64],
}

impl<'a> Tradeoff<'a> {
    pub fn new(
        project: &'a Project,
        moved: &'a [&'a str],
        curve: &'a manage::Tradeoff,
        warnings: Vec<String>,
    ) -> Self {
        let decisions =
            project.management.variables().filter(|(item, _)| !matches!(item, Item::StateVariable(_)));
        let point = |point: &'a manage::TradeoffPoint| Point {
            bound: point.bound,
            status: status_name(point.status),
            objective: point.objective,
            slope: point.objective.and(Some(point.slope)),
            is_break: point.is_break,
            values: &point.values,
        };
        Self {
            constraints: moved,
            variables: decisions.map(|(_, name)| name).collect(),
            points: curve.points.iter().map(point).collect(),
            infeasible_below: curve.infeasible_below,
            infeasible_above: curve.infeasible_above,
            complete: curve.complete,
            warnings,
        }
    }
}

#[derive(Serialize)]
pub struct Map<'a> {
    status: &'static str,
    message: Option<&'a str>,
    limit: Option<&'a str>,
    well: Well,
    shape: Shape,
    /// NaN is written as null.
    values: &'a [f64],
    warnings: Vec<String>,
}

#[derive(Serialize)]
struct Well {
    kind: &'static str,
    periods: Vec<usize>,
    cost: f64,
}

impl<'a> Map<'a> {
    pub fn new(
        project: &Project,
        solution: &'a manage::Solution,
        limit: Option<&'a str>,
        candidate: &Candidate,
        values: &'a [f64],
        warnings: Vec<String>,
    ) -> Self {
        let periods = candidate.periods.iter().map(|period| period + 1).collect();
        let well = Well { kind: direction_name(candidate.direction), periods, cost: candidate.cost };
        let (status, message) = (status_name(solution.status), solution.message.as_deref());
        Self { status, message, limit, well, shape: Shape::of(project), values, warnings }
    }
}
