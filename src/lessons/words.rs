//! The words that lesson files have for methods, verdicts and properties. They stay as they are when the engine's change.

use serde::{Deserialize, Serialize};

use crate::manage::Status;
use crate::model::{MethodKind, UncertainProperty};

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum MethodWord {
    Linear,
    Sequential,
    ForwardRun,
    ResponseOnly,
    WriteProgram,
}

impl MethodWord {
    pub(super) fn of(kind: MethodKind) -> Self {
        match kind {
            MethodKind::Linear => Self::Linear,
            MethodKind::Sequential => Self::Sequential,
            MethodKind::ForwardRun => Self::ForwardRun,
            MethodKind::ResponseOnly => Self::ResponseOnly,
            MethodKind::WriteProgram => Self::WriteProgram,
        }
    }

    pub fn meaning(self) -> MethodKind {
        match self {
            Self::Linear => MethodKind::Linear,
            Self::Sequential => MethodKind::Sequential,
            Self::ForwardRun => MethodKind::ForwardRun,
            Self::ResponseOnly => MethodKind::ResponseOnly,
            Self::WriteProgram => MethodKind::WriteProgram,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum StatusWord {
    Optimal,
    Evaluated,
    Formulated,
    Infeasible,
    Unbounded,
    Unconfirmed,
    NotConverged,
    Cancelled,
}

impl StatusWord {
    pub fn meaning(self) -> Status {
        match self {
            Self::Optimal => Status::Optimal,
            Self::Evaluated => Status::Evaluated,
            Self::Formulated => Status::Formulated,
            Self::Infeasible => Status::Infeasible,
            Self::Unbounded => Status::Unbounded,
            Self::Unconfirmed => Status::Unconfirmed,
            Self::NotConverged => Status::NotConverged,
            Self::Cancelled => Status::Cancelled,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum PropertyWord {
    Conductivity,
    VerticalConductivity,
    Storage,
    Recharge,
    Conductance,
    BoundaryHead,
}

impl PropertyWord {
    /// Of its range. Draws go by the name, and marks by the draws.
    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Conductivity => "Conductivity",
            Self::VerticalConductivity => "Vertical conductivity",
            Self::Storage => "Storage",
            Self::Recharge => "Recharge",
            Self::Conductance => "Conductances",
            Self::BoundaryHead => "Boundary heads",
        }
    }

    pub(super) fn meaning(self) -> UncertainProperty {
        match self {
            Self::Conductivity => UncertainProperty::Conductivity,
            Self::VerticalConductivity => UncertainProperty::VerticalConductivity,
            Self::Storage => UncertainProperty::Storage,
            Self::Recharge => UncertainProperty::Recharge,
            Self::Conductance => UncertainProperty::Conductance,
            Self::BoundaryHead => UncertainProperty::BoundaryHead,
        }
    }
}
