//! What a simulation shows, as plain data.

use serde::{Deserialize, Serialize};

use crate::model::{Cell, ReachId};

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Simulation {
    pub periods: Vec<State>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct State {
    /// Since the start of the first period.
    pub time: f64,
    /// By layer, row and column; NaN where inactive or dry.
    pub heads: Vec<f64>,
    pub budget: Vec<BudgetTerm>,
    /// By segment and reach.
    pub reaches: Vec<ReachFlow>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct BudgetTerm {
    pub kind: BudgetKind,
    /// Rates into and out of the aquifer, both positive.
    pub inflow: f64,
    pub outflow: f64,
    /// Volumes since the start.
    pub volume_in: f64,
    pub volume_out: f64,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum BudgetKind {
    Storage,
    ConstantHead,
    Wells,
    ManagedWells,
    Recharge,
    Rivers,
    Drains,
    ReturnDrains,
    GeneralHeads,
    Evapotranspiration,
    SegmentedEvapotranspiration,
    SpecifiedFlows,
    Streams,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct ReachFlow {
    pub reach: ReachId,
    pub cell: Cell,
    pub inflow: f64,
    /// From the stream to the aquifer.
    pub leakage: f64,
    pub outflow: f64,
    pub stage: f64,
}
