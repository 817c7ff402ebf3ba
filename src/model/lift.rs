//! The energy that a well's pump uses, which the objective pays for at its tariff.

use serde::{Deserialize, Serialize};

use super::{
    Cell, Direction, FlowModel, FlowVariable, Goal, Management, MethodKind, Objective, Project, Weighting,
};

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
    pub fn delivery_level_at(&self, flow: &FlowModel, site: Cell) -> f64 {
        let FlowModel { aquifer, grid, .. } = flow.model_of(site);
        self.delivery_level.unwrap_or_else(|| aquifer.top.at(grid.plan_index(site)))
    }

    /// How far the well would raise its water if there were no drawdown. Its sites must be in the grid.
    pub fn at_starting_heads(&self, flow: &FlowModel, well: &FlowVariable) -> f64 {
        let height = |cell: Cell| {
            let FlowModel { aquifer, grid, .. } = flow.model_of(cell);
            let head = aquifer.layers[cell.layer].starting_head.at(grid.plan_index(cell));
            (self.delivery_level_at(flow, cell) - head).max(0.0)
        };
        let total: f64 = well.cells.iter().map(|part| part.share).sum();
        let bores =
            well.bores.iter().filter_map(|part| Some(part.share * height(*part.bore.cells(flow).last()?)));
        well.cells.iter().map(|part| part.share / total * height(part.cell)).chain(bores).sum()
    }

    /// The kWh bought to raise one of the model's volumes by one of its lengths. None if those are undefined.
    pub fn energy_per_volume_and_length(&self, flow: &FlowModel) -> Option<f64> {
        let metres = flow.grid.length_unit.metres()?;
        Some(SPECIFIC_WEIGHT * metres.powi(4) / (JOULES_IN_KILOWATT_HOUR * self.efficiency))
    }
}

impl Objective {
    /// The change that paying `cost` makes to it.
    pub fn as_loss(&self, cost: f64) -> f64 {
        if self.goal == Goal::Maximize { -cost } else { cost }
    }
}

impl Project {
    /// With the energy for each well's lift at the starting heads in its unit cost, and no other. It must be valid.
    pub fn with_fixed_lifts(&self) -> Self {
        let (mut fixed, objective) = (self.clone(), &self.management.objective);
        for (index, well, lift) in self.management.lifts() {
            let time =
                if objective.weighting == Weighting::None { self.flow.duration(&well.periods) } else { 1.0 };
            let energy = lift.energy_per_volume_and_length(&self.flow).unwrap_or(0.0) * time;
            let cost = objective.tariff * energy * lift.at_starting_heads(&self.flow, well);
            let well = &mut fixed.management.flow_variables[index];
            (well.cost, well.lift) = (well.cost + objective.as_loss(cost), None);
        }
        fixed
    }

    /// The method that solves it. Lifts at the base rates of a nonlinear model would give a wrong optimum that no
    /// simulation contradicts, so SLP takes the place of LP there.
    pub fn method_kind(&self) -> MethodKind {
        match self.management.method.kind {
            MethodKind::Linear if self.management.pays_for_energy() && !self.is_linear() => {
                MethodKind::Sequential
            }
            kind => kind,
        }
    }
}

impl Management {
    /// The wells that withdraw and have a lift, with their places among the flow variables.
    pub fn lifts(&self) -> impl Iterator<Item = (usize, &FlowVariable, Lift)> {
        self.flow_variables
            .iter()
            .enumerate()
            .filter(|(_, well)| well.direction == Direction::Withdrawal)
            .filter_map(|(index, well)| Some((index, well, well.lift?)))
    }

    /// Whether energy is part of the objective, which is then not linear.
    pub fn pays_for_energy(&self) -> bool {
        self.objective.tariff != 0.0 && self.lifts().next().is_some()
    }
}
