//! MODFLOW's block-centred flow equations, their solution and their derivatives.
#![allow(unused_variables)]

use std::ops::ControlFlow;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use crate::model::{Cell, FlowModel, Quantity, ReachId};

/// A managed well: what one unit of its rate adds to each of its cells, in each of its periods.
#[derive(Clone, Debug, PartialEq)]
pub struct Source {
    pub inflows: Vec<(Cell, f64)>,
    pub periods: Vec<usize>,
}

/// A weighted sum of simulated quantities.
#[derive(Clone, Debug, PartialEq)]
pub struct Observation {
    pub terms: Vec<(Quantity, f64)>,
}

/// Told the fraction done, often; `Break` cancels.
pub type Progress<'a> = &'a mut dyn FnMut(f64) -> ControlFlow<()>;

/// Why a simulation has no result. Its message names the cell and period, and a next step.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum Failure {
    #[error("cancelled")]
    Cancelled,
    #[error("flow did not converge")]
    NotConverged { period: usize, step: usize, cell: Cell },
    /// A part of the grid has nothing that fixes its heads.
    #[error("no boundary")]
    NoBoundary { period: usize, cell: Cell },
    #[error("too large")]
    TooLarge { bytes: u64 },
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Options {
    /// See [`Method::accepted_discrepancy`](crate::model::Method::accepted_discrepancy).
    pub accepted_discrepancy: f64,
    /// The most memory to plan on, in bytes.
    pub memory_limit: Option<u64>,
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

/// Simulates one valid flow model many times, keeping orderings and factors between runs.
pub struct Simulator {}

impl Simulator {
    pub fn new(model: Arc<FlowModel>, options: Options) -> Result<Self, Failure> {
        todo!()
    }

    /// Whether every state is exactly linear in the rates, whatever they are.
    pub fn is_linear(&self) -> bool {
        todo!()
    }

    /// Simulates all periods. `guess`, a run at nearby rates, only shortens the iteration.
    pub fn run(
        &mut self,
        sources: &[Source],
        rates: &[f64],
        guess: Option<&Run>,
        progress: Progress,
    ) -> Result<Run, Failure> {
        todo!()
    }

    /// For each source, the derivative of each observation with respect to its rate, about `run`.
    /// The sources need not be those that `run` was made with.
    pub fn derivatives(
        &mut self,
        run: &Run,
        sources: &[Source],
        observations: &[Observation],
        progress: Progress,
    ) -> Result<Vec<Vec<f64>>, Failure> {
        todo!()
    }

    /// For each cell, by one adjoint solve, the derivative of `observation` with respect to an inflow there
    /// during `periods`. NaN where the cell is inactive or dry, 0 where its head is constant.
    pub fn sensitivity(
        &mut self,
        run: &Run,
        observation: &Observation,
        periods: &[usize],
        progress: Progress,
    ) -> Result<Vec<f64>, Failure> {
        todo!()
    }

    pub fn work(&self) -> Work {
        todo!()
    }
}

/// The converged state at every time step. It needs no `Simulator` to be read.
#[derive(Debug)]
pub struct Run {}

impl Run {
    /// None if a head that it needs is dry or inactive.
    pub fn observe(&self, observation: &Observation) -> Option<f64> {
        todo!()
    }

    /// Whether `cell` is dry at any step of `period`.
    pub fn is_dry(&self, cell: Cell, period: usize) -> bool {
        todo!()
    }

    pub fn warnings(&self) -> Vec<String> {
        todo!()
    }

    /// The state at the end of each period.
    pub fn simulation(&self) -> Simulation {
        todo!()
    }

    /// The state at the end of one step.
    pub fn state(&self, period: usize, step: usize) -> State {
        todo!()
    }

    /// For each budget term of one step, the flow into the aquifer at each cell.
    pub fn cell_flows(&self, period: usize, step: usize) -> Vec<(BudgetKind, Vec<f64>)> {
        todo!()
    }

    /// Time and head at the end of every step; NaN while the cell is dry.
    pub fn hydrograph(&self, cell: Cell) -> Vec<(f64, f64)> {
        todo!()
    }
}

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

/// Flow out of each cell of a layer through its east, south and lower face.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct FaceFlows {
    pub east: Vec<f64>,
    pub south: Vec<f64>,
    pub down: Vec<f64>,
}

/// The flows between cells at [`State::heads`].
pub fn face_flows(model: &FlowModel, heads: &[f64], layer: usize) -> FaceFlows {
    todo!()
}
