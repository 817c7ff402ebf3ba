//! MODFLOW's block-centred flow equations, their solution and their derivatives.
//!
//! A *node* is a cell that can ever hold water, or an unknown that a package adds. A *link* joins two nodes.

mod bores;
mod budget;
mod build;
mod derivatives;
mod dual;
mod equations;
mod faces;
mod failure;
mod floating;
mod ghost;
mod history;
mod iteration;
mod kinks;
mod link;
mod low_rank;
mod memory;
mod network;
mod numbering;
mod packages;
mod quantity;
mod results;
mod run;
mod simulator;
mod solver;
mod step;
mod streams;
mod vectors;
mod warnings;
mod wetting;

use std::ops::ControlFlow;

use serde::{Deserialize, Serialize};

pub use budget::discrepancy;
pub use faces::{Face, FaceFlows, face_flows, flow_between};
pub use failure::Failure;
pub use results::{BoreFlow, BudgetKind, BudgetTerm, ReachFlow, Simulation, State};
pub use run::Run;
pub use simulator::{Ordering, Simulator};

use crate::model::{Bore, Cell, Quantity};

/// A managed well: what one unit of its rate adds to each of its cells, in each of its periods.
#[derive(Clone, Debug, PartialEq)]
pub struct Source {
    pub inflows: Vec<(Cell, f64)>,
    /// The same for the simulator's [`SourceBore`]s, by name.
    pub bores: Vec<(String, f64)>,
    pub periods: Vec<usize>,
}

/// A bore that sources may pump. It is open in its periods, pumped or not, and sealed in the others.
#[derive(Clone, Debug, PartialEq)]
pub struct SourceBore {
    pub bore: Bore,
    pub periods: Vec<usize>,
}

/// A weighted sum of simulated quantities.
#[derive(Clone, Debug, PartialEq)]
pub struct Observation {
    pub terms: Vec<(Quantity, f64)>,
}

/// Told the fraction done, often; `Break` cancels.
pub type Progress<'a> = &'a mut dyn FnMut(f64) -> ControlFlow<()>;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Options {
    /// See [`Method::accepted_discrepancy`](crate::model::Method::accepted_discrepancy).
    pub accepted_discrepancy: f64,
    /// The most memory to plan on, in bytes.
    pub memory_limit: Option<u64>,
    /// What a run of a linear model may spend on the heads of steps that only hydrographs show, in bytes.
    pub hydrograph_bytes: Option<u64>,
}

/// Counts of the work done so far.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Work {
    pub orderings: usize,
    pub factorizations: usize,
    /// Right-hand sides solved.
    pub solves: usize,
    pub simulations: usize,
}
