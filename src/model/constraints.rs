//! Limits on heads and streams (HEDCON, STRMCON), and linear sums of variables (SUMCON).

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::{AreaKind, Cell, ReachId};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Relation {
    AtMost,
    AtLeast,
    /// Sums only.
    Equal,
}

impl Relation {
    pub fn symbol(self) -> &'static str {
        match self {
            Self::AtMost => "≤",
            Self::AtLeast => "≥",
            Self::Equal => "=",
        }
    }

    pub fn words(self) -> &'static str {
        match self {
            Self::AtMost => "at most",
            Self::AtLeast => "at least",
            Self::Equal => "equal to",
        }
    }

    /// How far `value` lies inside `bound`; negative if it lies outside.
    pub fn slack(self, value: f64, bound: f64) -> f64 {
        match self {
            Self::AtMost => bound - value,
            Self::AtLeast => value - bound,
            Self::Equal => -(value - bound).abs(),
        }
    }
}

/// A bound on the simulated state at the end of a stress period.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Limit {
    pub name: String,
    pub measure: Measure,
    /// Always `AtLeast` for a difference or a gradient.
    pub relation: Relation,
    pub bound: f64,
    pub period: usize,
    /// When no plan exists, the least relaxation leaves its bound as it is.
    pub is_locked: bool,
}

impl Limit {
    pub fn new(
        name: impl Into<String>,
        measure: Measure,
        relation: Relation,
        bound: f64,
        period: usize,
    ) -> Self {
        Self { name: name.into(), measure, relation, bound, period, is_locked: false }
    }
}

/// What a limit bounds. Drawdown and depletion are falls from the state at the reference rates.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Measure {
    Head {
        cell: Cell,
    },
    /// In the bore of this name, which a flow variable has.
    WellHead {
        bore: String,
    },
    Drawdown {
        cell: Cell,
    },
    HeadDifference {
        higher: Cell,
        lower: Cell,
    },
    Gradient {
        higher: Cell,
        lower: Cell,
        distance: f64,
    },
    Streamflow {
        reach: ReachId,
    },
    Depletion {
        reach: ReachId,
    },
    /// From the stream to the aquifer.
    Leakage {
        reach: ReachId,
    },
    /// The worst of its [`members`](Self::members), each of which is held to the bound. Made by [`Self::area`].
    Area {
        kind: AreaKind,
        cells: Arc<Vec<Cell>>,
    },
    /// Of what the aquifer gives to all the rivers and drains in these cells, which are a [`cell_set`](super::cell_set).
    BoundaryDepletion {
        cells: Arc<Vec<Cell>>,
    },
}

impl Measure {
    pub fn label(&self) -> &'static str {
        match self {
            Self::Head { .. } | Self::Area { kind: AreaKind::Head, .. } => "head",
            Self::WellHead { .. } => "head in well",
            Self::Drawdown { .. } | Self::Area { kind: AreaKind::Drawdown, .. } => "drawdown",
            Self::HeadDifference { .. } => "head difference",
            Self::Gradient { .. } => "gradient",
            Self::Streamflow { .. } => "streamflow",
            Self::Depletion { .. } | Self::BoundaryDepletion { .. } => "depletion",
            Self::Leakage { .. } => "leakage",
            Self::Area { kind: AreaKind::InwardDifference, .. } => "inward head difference",
            Self::Area { kind: AreaKind::InwardGradient, .. } => "inward gradient",
        }
    }

    /// The cells that it is on; none for a bore or a stream.
    pub fn cells(&self) -> Vec<Cell> {
        match *self {
            Self::Head { cell } | Self::Drawdown { cell } => vec![cell],
            Self::HeadDifference { higher, lower } | Self::Gradient { higher, lower, .. } => {
                vec![higher, lower]
            }
            Self::Area { ref cells, .. } | Self::BoundaryDepletion { ref cells } => cells.to_vec(),
            Self::WellHead { .. }
            | Self::Streamflow { .. }
            | Self::Depletion { .. }
            | Self::Leakage { .. } => Vec::new(),
        }
    }

    pub fn reach(&self) -> Option<ReachId> {
        match *self {
            Self::Streamflow { reach } | Self::Depletion { reach } | Self::Leakage { reach } => Some(reach),
            _ => None,
        }
    }

    /// Whether it is a flow, and not a head or a difference of heads.
    pub fn is_flow(&self) -> bool {
        self.reach().is_some() || matches!(self, Self::BoundaryDepletion { .. })
    }

    /// Whether this is a fall from the state at the reference rates.
    pub fn is_relative(&self) -> bool {
        matches!(
            self,
            Self::Drawdown { .. }
                | Self::Depletion { .. }
                | Self::BoundaryDepletion { .. }
                | Self::Area { kind: AreaKind::Drawdown, .. }
        )
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Sum {
    pub name: String,
    pub terms: Vec<Term>,
    pub relation: Relation,
    pub bound: f64,
    /// As [`Limit::is_locked`].
    pub is_locked: bool,
}

impl Sum {
    pub fn new(name: impl Into<String>, terms: Vec<Term>, relation: Relation, bound: f64) -> Self {
        Self { name: name.into(), terms, relation, bound, is_locked: false }
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Term {
    /// The name of a variable of any kind, spelled as it is defined.
    pub variable: String,
    pub coefficient: f64,
}
