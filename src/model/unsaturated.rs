//! SFR2's unsaturated zone, between a stream's bed and the water table.

use serde::{Deserialize, Serialize};

use super::{Cell, CellStatus, Channel, FlowModel, Formulation, LayerKind};

/// ISFROPT 2 to 5. It lies beneath every rectangular and eight-point channel.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct UnsaturatedZone {
    /// NSTRAIL: the water contents, first and last among them, through which a fall of seepage steps.
    pub trailing_waves: usize,
    /// ISUZN: side by side, beneath an eight-point section.
    pub compartments: usize,
    /// NSFRSETS: MODFLOW's room for waves, kept for export.
    pub wave_sets: usize,
    /// ISFROPT 2 and 4: the layer's vertical conductivity stands for [`Soil::conductivity`].
    pub conductivity_from_layer: bool,
}

/// What the zone is made of. Unused where there is none.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Soil {
    /// THTS. The residual content is this less the cell's specific yield.
    pub saturated_content: f64,
    /// THTI.
    pub initial_content: f64,
    /// EPS, of Brooks and Corey.
    pub exponent: f64,
    /// UHC: vertical, when saturated.
    pub conductivity: f64,
}

impl Soil {
    /// THTS, THTI, EPS and UHC.
    pub(crate) fn values(self) -> [f64; 4] {
        [self.saturated_content, self.initial_content, self.exponent, self.conductivity]
    }

    pub(crate) fn of([saturated_content, initial_content, exponent, conductivity]: [f64; 4]) -> Self {
        Self { saturated_content, initial_content, exponent, conductivity }
    }
}

impl Channel {
    pub(crate) fn can_have_unsaturated_zone(&self) -> bool {
        matches!(self, Self::Rectangular { .. } | Self::EightPoint { .. })
    }
}

impl FlowModel {
    /// The cell whose properties the zone beneath a reach in `cell` has: the first down that can hold water.
    pub(crate) fn soil_cell(&self, cell: Cell) -> Option<Cell> {
        let place = self.grid.plan_index(cell);
        (cell.layer..self.layers()).map(|layer| Cell { layer, ..cell }).find(|&cell| {
            let threshold = &self.aquifer.layers[cell.layer].wetting_threshold;
            self.status(cell) == CellStatus::Active
                || threshold.as_ref().is_some_and(|field| field.at(place) != 0.0)
        })
    }

    /// The specific yield. A confined layer of BCF6 has its storage coefficient for one, and of LPF has none.
    pub(crate) fn drainable_content(&self, cell: Cell) -> f64 {
        let (layer, place) = (&self.aquifer.layers[cell.layer], self.grid.plan_index(cell));
        match (layer.kind, self.aquifer.formulation) {
            (LayerKind::Confined, Formulation::BlockCentered) => layer.storage.at(place),
            (LayerKind::Confined | LayerKind::ConfinedAtStartingHead, _) => 0.0,
            _ => layer.specific_yield.at(place),
        }
    }

    /// Under LPF.
    pub(crate) fn vertical_conductivity(&self, cell: Cell) -> f64 {
        let (layer, place) = (&self.aquifer.layers[cell.layer], self.grid.plan_index(cell));
        let vertical = layer.vertical.at(place);
        if layer.vertical_is_ratio { layer.horizontal.at(place) / vertical } else { vertical }
    }
}
