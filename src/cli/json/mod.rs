//! What `--json` prints. Programs rely on these names and words, so they are spelled out here and do not
//! follow the engine's types. Layers, rows, columns, periods, segments and reaches count from 1.

mod simulation;
mod solution;
mod what_if;

use gwm::manage::Status;
use gwm::model::{Direction, Item, Management, Measure, Project, Relation};
use serde::Serialize;
pub use simulation::Simulation;
pub use solution::Solution;
pub use what_if::{Map, Tradeoff};

#[derive(Serialize)]
struct Units {
    length: &'static str,
    time: &'static str,
}

impl Units {
    fn of(project: &Project) -> Self {
        Self { length: project.flow.grid.length_unit.symbol(), time: project.flow.time_unit.symbol() }
    }
}

/// The size of an array that runs by layer, row and column.
#[derive(Serialize)]
struct Shape {
    layers: usize,
    rows: usize,
    columns: usize,
}

impl Shape {
    fn of(Project { flow, .. }: &Project) -> Self {
        Self { layers: flow.layers(), rows: flow.grid.rows(), columns: flow.grid.columns() }
    }
}

pub fn status_name(status: Status) -> &'static str {
    match status {
        Status::Optimal => "optimal",
        Status::Unconfirmed => "unconfirmed",
        Status::Infeasible => "infeasible",
        Status::Unbounded => "unbounded",
        Status::NotConverged => "not_converged",
        Status::Cancelled => "cancelled",
        Status::Evaluated => "evaluated",
        Status::Formulated => "formulated",
    }
}

pub fn direction_name(direction: Direction) -> &'static str {
    match direction {
        Direction::Withdrawal => "withdrawal",
        Direction::Injection => "injection",
    }
}

/// What sort of variable or constraint `item` is.
pub fn kind(management: &Management, item: Item) -> &'static str {
    match item {
        Item::FlowVariable(index) => direction_name(management.flow_variables[index].direction),
        Item::ExternalVariable(_) => "external",
        Item::BinaryVariable(_) => "binary",
        Item::StateVariable(_) => "state",
        Item::Sum(_) => "sum",
        Item::Limit(index) => match management.limits[index].measure {
            Measure::Head { .. } => "head",
            Measure::WellHead { .. } => "well_head",
            Measure::Drawdown { .. } => "drawdown",
            Measure::HeadDifference { .. } => "head_difference",
            Measure::Gradient { .. } => "gradient",
            Measure::Streamflow { .. } => "streamflow",
            Measure::Depletion { .. } => "depletion",
            Measure::Leakage { .. } => "leakage",
        },
    }
}

/// That of a constraint to its bound, or of a variable to its maximum.
pub fn relation(management: &Management, item: Item) -> Relation {
    match item {
        Item::Limit(index) => management.limits[index].relation,
        Item::Sum(index) => management.sums[index].relation,
        _ => Relation::AtMost,
    }
}
