//! The JSON of `gwm simulate`.

use gwm::flow::{self, Failure};
use gwm::model::Project;
use serde::Serialize;

use super::solution::numbered;
use super::{Shape, Units, grid_number};

#[derive(Serialize)]
pub struct Simulation<'a> {
    status: &'static str,
    message: Option<String>,
    units: Units,
    shape: Shape,
    periods: Vec<Period<'a>>,
    warnings: Vec<String>,
}

#[derive(Serialize)]
struct Period<'a> {
    time: f64,
    /// NaN is written as null.
    heads: &'a [f64],
    budget: Vec<BudgetTerm>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    grid_budgets: Vec<Vec<BudgetTerm>>,
    reaches: Vec<Reach>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    multi_node_wells: Vec<Bore<'a>>,
}

#[derive(Serialize)]
struct Bore<'a> {
    name: &'a str,
    #[serde(skip_serializing_if = "Option::is_none")]
    grid: Option<usize>,
    cell: [usize; 3],
    rate: f64,
    head: f64,
}

#[derive(Serialize)]
struct BudgetTerm {
    name: &'static str,
    inflow: f64,
    outflow: f64,
}

#[derive(Serialize)]
struct Reach {
    #[serde(skip_serializing_if = "Option::is_none")]
    grid: Option<usize>,
    segment: usize,
    reach: usize,
    inflow: f64,
    leakage: f64,
    outflow: f64,
    stage: f64,
}

impl<'a> Simulation<'a> {
    pub fn new(project: &Project, simulation: &'a flow::Simulation, warnings: Vec<String>) -> Self {
        let periods = simulation.periods.iter().map(|state| Period::new(project, state)).collect();
        let (units, shape) = (Units::of(project), Shape::of(project));
        Self { status: "simulated", message: None, units, shape, periods, warnings }
    }

    pub fn not_converged(project: &Project, failure: &Failure, warnings: Vec<String>) -> Self {
        let (units, shape) = (Units::of(project), Shape::of(project));
        let message = Some(failure.to_string());
        Self { status: "not_converged", message, units, shape, periods: Vec::new(), warnings }
    }
}

impl<'a> Period<'a> {
    fn new(project: &Project, state: &'a flow::State) -> Self {
        let term = |term: &flow::BudgetTerm| BudgetTerm {
            name: term.kind.names().key,
            inflow: term.inflow,
            outflow: term.outflow,
        };
        let reach = |flow: &flow::ReachFlow| Reach {
            grid: grid_number(project, flow.reach.model),
            segment: flow.reach.segment + 1,
            reach: flow.reach.reach + 1,
            inflow: flow.inflow,
            leakage: flow.leakage,
            outflow: flow.outflow,
            stage: flow.stage,
        };
        Self {
            time: state.time,
            heads: &state.heads,
            budget: state.budget.iter().map(term).collect(),
            grid_budgets: state.grid_budgets.iter().map(|terms| terms.iter().map(term).collect()).collect(),
            reaches: state.reaches.iter().map(reach).collect(),
            multi_node_wells: (state.bores.iter())
                .map(|bore| Bore {
                    name: &bore.name,
                    grid: grid_number(project, bore.cell.model),
                    cell: numbered(bore.cell),
                    rate: bore.rate,
                    head: bore.head,
                })
                .collect(),
        }
    }
}
