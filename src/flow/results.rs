//! What a simulation shows, as plain data.

use serde::{Deserialize, Serialize};

use crate::model::{Cell, PackageKind, ReachId, TermNames};

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Simulation {
    pub periods: Vec<State>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct State {
    /// Since the start of the first period.
    pub time: f64,
    /// By model, layer, row and column; NaN where inactive, dry or covered by a child.
    pub heads: Vec<f64>,
    pub budget: Vec<BudgetTerm>,
    /// Of each model, with the flow to the others. Empty if there is only one.
    pub grid_budgets: Vec<Vec<BudgetTerm>>,
    /// By model, segment and reach.
    pub reaches: Vec<ReachFlow>,
    /// The multi-node wells that are listed or managed in the period.
    pub bores: Vec<BoreFlow>,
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

/// In the budget's order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub enum BudgetKind {
    Storage,
    ConstantHead,
    /// All packages of that kind.
    Package(PackageKind),
    ManagedWells,
    /// Only in the budget of one grid among several.
    OtherGrids,
}

impl BudgetKind {
    pub fn names(self) -> TermNames {
        let (title, key, listing) = match self {
            Self::Storage => ("Storage", "storage", "STORAGE"),
            Self::ConstantHead => ("Constant head", "constant_heads", "CONSTANT HEAD"),
            Self::ManagedWells => ("Managed wells", "managed_wells", "MANAGED WELLS"),
            Self::OtherGrids => ("Other grids", "other_grids", "GHOST-NODE FLUX"),
            Self::Package(kind) => return kind.labels().budget,
        };
        TermNames { title, key, listing }
    }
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

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct BoreFlow {
    pub name: String,
    /// The first to which it is open.
    pub cell: Cell,
    /// Into the aquifer, net.
    pub rate: f64,
    /// NaN if it is dry.
    pub head: f64,
}
