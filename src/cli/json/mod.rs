//! What `--json` prints. Programs rely on these names and words, so they are spelled out here and do not
//! follow the engine's types. Grids, layers, rows, columns, periods, segments and reaches count from 1.

mod batch;
mod ensemble;
mod simulation;
mod solution;
mod what_if;

pub use batch::{Batch, row_status_name};
use gwm::manage::Status;
use gwm::model::{
    AreaKind, Direction, FlowModel, Goal, Item, Management, Measure, Project, Refinement, Relation,
};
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

/// The size of an array that runs by layer, row and column, and then through each child's in the same way.
#[derive(Serialize)]
struct Shape {
    layers: usize,
    rows: usize,
    columns: usize,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    children: Vec<Child>,
}

#[derive(Serialize)]
struct Child {
    grid: usize,
    name: String,
    #[serde(flatten)]
    shape: Shape,
    /// The first and the last of the parent's cells that it covers.
    covers: [[usize; 3]; 2],
}

impl Shape {
    fn of(project: &Project) -> Self {
        Self::of_model(&project.flow)
    }

    fn of_model(flow: &FlowModel) -> Self {
        let children = (2..).zip(&flow.children).map(|(grid, child)| {
            let Refinement { rows, columns, child_layers, .. } = &child.refinement;
            let covers =
                [[1, rows.start + 1, columns.start + 1], [child_layers.len(), rows.end, columns.end]];
            Child { grid, name: child.name.clone(), shape: Self::of_model(&child.flow), covers }
        });
        Self {
            layers: flow.layers(),
            rows: flow.grid.rows(),
            columns: flow.grid.columns(),
            children: children.collect(),
        }
    }
}

/// The number of a model's grid, which is said only where there are several.
pub fn grid_number(project: &Project, model: usize) -> Option<usize> {
    (!project.flow.children.is_empty()).then_some(model + 1)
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

fn goal_name(goal: Goal) -> &'static str {
    match goal {
        Goal::Minimize => "minimize",
        Goal::Maximize => "maximize",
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
            Measure::Head { .. } | Measure::Area { kind: AreaKind::Head, .. } => "head",
            Measure::WellHead { .. } => "well_head",
            Measure::Drawdown { .. } | Measure::Area { kind: AreaKind::Drawdown, .. } => "drawdown",
            Measure::HeadDifference { .. } | Measure::Area { kind: AreaKind::InwardDifference, .. } => {
                "head_difference"
            }
            Measure::Gradient { .. } | Measure::Area { kind: AreaKind::InwardGradient, .. } => "gradient",
            Measure::Streamflow { .. } => "streamflow",
            Measure::Depletion { .. } | Measure::BoundaryDepletion { .. } => "depletion",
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
