//! How GWM orders, names and states what the project holds.

use crate::model::{AreaKind, Management, Measure, Quantity};

/// The place of a kind of limit among GWM's, and its name there.
pub fn limit_kind(measure: &Measure) -> (usize, &'static str) {
    match measure {
        Measure::Head { .. } | Measure::WellHead { .. } | Measure::Area { kind: AreaKind::Head, .. } => {
            (0, "Head Bound")
        }
        Measure::Drawdown { .. } | Measure::Area { kind: AreaKind::Drawdown, .. } => (1, "Head Drawdown"),
        Measure::HeadDifference { .. } | Measure::Area { kind: AreaKind::InwardDifference, .. } => {
            (2, "Head Difference")
        }
        Measure::Gradient { .. } | Measure::Area { kind: AreaKind::InwardGradient, .. } => {
            (3, "Head Gradient")
        }
        Measure::Streamflow { .. } => (4, "Streamflow"),
        Measure::Depletion { .. } | Measure::BoundaryDepletion { .. } => (5, "Stream Depletion"),
        Measure::Leakage { .. } => (6, "Stream Leakage"),
    }
}

/// The place of a kind of state variable among GWM's, and its name there.
pub fn state_kind(quantity: &Quantity) -> (usize, &'static str) {
    match quantity {
        Quantity::Head { .. } | Quantity::WellHead { .. } => (0, "Head"),
        Quantity::Streamflow { .. } => (1, "Streamflow"),
        Quantity::Leakage { .. } => (1, "Streamflow-Leak"),
        Quantity::StorageChange { .. } => (2, "Change in Storage"),
        Quantity::DrainFlow { .. } | Quantity::DrainVolume { .. } | Quantity::Discharge { .. } => {
            (3, "Drain")
        }
    }
}

/// The limits' indices, grouped by kind as in GWM's files.
pub fn limit_order(management: &Management) -> Vec<usize> {
    let mut order: Vec<usize> = (0..management.limits.len()).collect();
    order.sort_by_key(|&index| limit_kind(&management.limits[index].measure).0);
    order
}

/// The state variables' indices, grouped by kind as in GWM's files.
pub fn state_order(management: &Management) -> Vec<usize> {
    let mut order: Vec<usize> = (0..management.state_variables.len()).collect();
    order.sort_by_key(|&index| state_kind(&management.state_variables[index].quantity).0);
    order
}

/// The change in what GWM constrains per unit of a limit's own value. GWM turns a drawdown into a head,
/// a depletion into a streamflow, and a gradient into a difference of heads.
pub fn state_per_unit(measure: &Measure) -> f64 {
    match *measure {
        _ if measure.is_relative() => -1.0,
        Measure::Gradient { distance, .. } => distance,
        _ => 1.0,
    }
}
