//! The energy that a well's pump uses, which the objective pays for at its tariff.

use serde::{Deserialize, Serialize};

use super::{FlowModel, FlowVariable, Management};

/// The weight of a cubic metre of water, in newtons.
const SPECIFIC_WEIGHT: f64 = 1000.0 * 9.806_65;
const JOULES_IN_KILOWATT_HOUR: f64 = 3.6e6;

/// A pump that raises what a well withdraws from the level in the well.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Lift {
    /// The level to which it raises the water. None for the top of the aquifer at the well.
    pub delivery_level: Option<f64>,
    /// The share of the energy bought that reaches the water: above 0, and at most 1.
    pub efficiency: f64,
    /// Of a well in cells, for the drawdown between a cell and the well in it. A bore has its own.
    pub radius: f64,
}

impl Lift {
    /// The kWh bought to raise one of the model's volumes by one of its lengths. None if those are undefined.
    pub fn energy_per_volume_and_length(&self, flow: &FlowModel) -> Option<f64> {
        let metres = flow.grid.length_unit.metres()?;
        Some(SPECIFIC_WEIGHT * metres.powi(4) / (JOULES_IN_KILOWATT_HOUR * self.efficiency))
    }
}

impl Management {
    /// The wells that have a lift, with their places among the flow variables.
    pub fn lifts(&self) -> impl Iterator<Item = (usize, &FlowVariable, Lift)> {
        self.flow_variables.iter().enumerate().filter_map(|(index, well)| Some((index, well, well.lift?)))
    }

    /// Whether energy is part of the objective, which is then not linear.
    pub fn pays_for_energy(&self) -> bool {
        self.objective.tariff != 0.0 && self.lifts().next().is_some()
    }
}
