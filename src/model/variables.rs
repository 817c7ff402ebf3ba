//! What the optimizer chooses (DECVAR, VARCON), and the states that follow from its choice (STAVAR).
//!
//! Each variable's `cost` is its coefficient in the objective, before weighting by time.

use std::ops::RangeInclusive;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::{Cell, Field, Lift, ManagedBore, ReachId};

/// A managed well: one rate, never negative, over some cells and stress periods.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct FlowVariable {
    pub name: String,
    pub direction: Direction,
    /// Empty if it has bores.
    pub cells: Vec<WellCell>,
    /// Its multi-node wells (NC below 0).
    pub bores: Vec<ManagedBore>,
    /// Ascending, without repeats.
    pub periods: Vec<usize>,
    /// FSTAT.
    pub available: bool,
    /// FVMIN. It holds only while a binary variable switches the well on.
    pub minimum: f64,
    /// FVMAX.
    pub maximum: f64,
    /// FVREF: the rate from which drawdown and depletion are measured.
    pub reference_rate: f64,
    /// FVBASE: the rate at which responses are first computed, if not the reference rate.
    pub base_rate: Option<f64>,
    pub cost: f64,
    /// If the energy to lift its water is counted.
    pub lift: Option<Lift>,
}

impl FlowVariable {
    /// Its cells, or those that place its bores.
    pub fn sites(&self) -> Vec<Cell> {
        let bores = self.bores.iter().flat_map(|part| part.bore.sites());
        self.cells.iter().map(|part| part.cell).chain(bores).collect()
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Direction {
    Withdrawal,
    Injection,
}

impl Direction {
    /// Flow into the aquifer per unit of rate.
    pub fn sign(self) -> f64 {
        match self {
            Self::Withdrawal => -1.0,
            Self::Injection => 1.0,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct WellCell {
    pub cell: Cell,
    /// RATIO. The shares of a variable's cells are divided by their sum.
    pub share: f64,
}

/// A quantity, never negative, that does not act on the aquifer.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct ExternalVariable {
    pub name: String,
    pub kind: ExternalKind,
    /// Ascending, without repeats.
    pub periods: Vec<usize>,
    pub minimum: f64,
    pub maximum: f64,
    pub cost: f64,
}

/// ETYPE. A label only.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum ExternalKind {
    Import,
    Export,
    Head,
    Streamflow,
    Storage,
    Drain,
    General,
}

/// Whether a site is built: at 0 its members are 0, at 1 they lie between their minimum and maximum.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct BinaryVariable {
    pub name: String,
    /// Names of flow and external variables.
    pub members: Vec<String>,
    pub cost: f64,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct StateVariable {
    pub name: String,
    pub quantity: Quantity,
    pub cost: f64,
}

/// A number that a simulation yields. Rates and heads are those at the end of the period.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Quantity {
    Head {
        cell: Cell,
        period: usize,
    },
    /// In the bore of this name, which a flow variable has.
    WellHead {
        bore: String,
        period: usize,
    },
    /// What leaves the reach.
    Streamflow {
        reach: ReachId,
        period: usize,
    },
    /// From the stream to the aquifer.
    Leakage {
        reach: ReachId,
        period: usize,
    },
    /// The volume released from storage, as in GWM; in the whole model if there is no zone.
    StorageChange {
        zone: Option<Vec<ZoneLayer>>,
        first_period: usize,
        last_period: usize,
    },
    /// Discharge, positive out of the aquifer.
    DrainFlow {
        drains: Vec<DrainId>,
        period: usize,
    },
    DrainVolume {
        drains: Vec<DrainId>,
        first_period: usize,
        last_period: usize,
    },
    /// From the aquifer to the rivers and drains in these cells, which ascend. Only a limit measures it.
    Discharge {
        cells: Arc<Vec<Cell>>,
        period: usize,
    },
}

impl Quantity {
    /// The stress periods over which it is measured.
    pub fn periods(&self) -> RangeInclusive<usize> {
        match *self {
            Self::Head { period, .. }
            | Self::WellHead { period, .. }
            | Self::Streamflow { period, .. }
            | Self::Leakage { period, .. }
            | Self::Discharge { period, .. }
            | Self::DrainFlow { period, .. } => period..=period,
            Self::StorageChange { first_period, last_period, .. }
            | Self::DrainVolume { first_period, last_period, .. } => first_period..=last_period,
        }
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct ZoneLayer {
    /// As [`Cell::model`].
    pub model: usize,
    pub layer: usize,
    pub included: Field<bool>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct DrainId {
    pub cell: Cell,
    /// See [`Drain::tag`](super::Drain::tag).
    pub tag: Option<i64>,
}
