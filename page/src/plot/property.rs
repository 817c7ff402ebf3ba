//! The inputs of a flow model that have a value in every cell.

use gwm::model::{Field, FlowModel, kind};

use crate::editor::Paint;
use crate::plan::Level;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Property {
    Painted(Paint),
    Thickness,
    Anisotropy,
    BedConductivity,
    WettingThreshold,
    EvapotranspirationSurface,
    ExtinctionDepth,
    SegmentedEvapotranspiration,
}

impl Property {
    pub const ALL: [Self; 16] = [
        Self::Painted(Paint::Conductivity),
        Self::Anisotropy,
        Self::Painted(Paint::Vertical),
        Self::BedConductivity,
        Self::Painted(Paint::Storage),
        Self::Painted(Paint::SpecificYield),
        Self::Painted(Paint::Top),
        Self::Painted(Paint::Bottom),
        Self::Thickness,
        Self::Painted(Paint::StartingHead),
        Self::WettingThreshold,
        Self::Painted(Paint::Recharge),
        Self::Painted(Paint::Evapotranspiration),
        Self::SegmentedEvapotranspiration,
        Self::EvapotranspirationSurface,
        Self::ExtinctionDepth,
    ];

    /// The property that a brush changes; none if it paints boundary cells.
    pub fn of_paint(paint: Paint) -> Option<Self> {
        Self::ALL.into_iter().find(|&property| property == Self::Painted(paint))
    }

    pub fn label(self, flow: &FlowModel, layer: usize) -> &'static str {
        match self {
            Self::Painted(paint) => paint.label(flow, layer),
            Self::Thickness => "Thickness",
            Self::Anisotropy => "Horizontal anisotropy",
            Self::BedConductivity => "Confining bed conductivity",
            Self::WettingThreshold => "Wetting threshold",
            Self::EvapotranspirationSurface => "Evapotranspiration surface",
            Self::ExtinctionDepth => "Extinction depth",
            Self::SegmentedEvapotranspiration => "Segmented evapotranspiration",
        }
    }

    pub fn unit(self, flow: &FlowModel, layer: usize) -> String {
        let length = flow.grid.length_unit.symbol();
        match self {
            Self::Painted(paint) => paint.unit(flow, layer),
            Self::Anisotropy => String::new(),
            Self::BedConductivity | Self::SegmentedEvapotranspiration => {
                format!("{length}/{}", flow.time_unit.symbol())
            }
            _ => length.into(),
        }
    }

    pub fn exists(self, flow: &FlowModel, level: Level, period: usize) -> bool {
        level.grids(flow).any(|(_, model, layer)| self.field(model, layer, period).is_some())
    }

    /// By the plan's index. A child that takes another quantity for it than its parent is left blank.
    pub fn values(self, flow: &FlowModel, level: Level, period: usize) -> Option<Vec<f64>> {
        level.gather(flow, f64::NAN, |number, layer| {
            let model = flow.model(number)?;
            Some(match self.label(model, layer) == self.label(flow, level.layer) {
                true => self.own_values(model, layer, period),
                false => vec![f64::NAN; model.grid.cells_per_layer()],
            })
        })
    }

    /// Zero where the model does not have it.
    fn own_values(self, flow: &FlowModel, layer: usize, period: usize) -> Vec<f64> {
        let cells = flow.grid.cells_per_layer();
        match self.field(flow, layer, period) {
            None => vec![0.0; cells],
            Some(bottom) if self == Self::Thickness => {
                (flow.aquifer.layer_top(layer).iter(cells).zip(bottom.iter(cells)))
                    .map(|(top, bottom)| top - bottom)
                    .collect()
            }
            Some(field) => field.to_cells(cells),
        }
    }

    fn field(self, flow: &FlowModel, layer: usize, period: usize) -> Option<&Field> {
        let (stratum, segmented) = (
            &flow.aquifer.layers[layer],
            flow.boundaries.get::<kind::SegmentedEvapotranspiration>().and_then(|losses| losses.0.at(period)),
        );
        let either = flow
            .boundaries
            .get::<kind::Evapotranspiration>()
            .and_then(|losses| losses.at(period))
            .or(segmented);
        match self {
            Self::Painted(paint) => paint.field(flow, layer, period),
            Self::Thickness => Some(&stratum.bottom),
            Self::Anisotropy => Some(&stratum.anisotropy),
            Self::BedConductivity => Some(&stratum.confining_bed.as_ref()?.vertical_conductivity),
            Self::WettingThreshold => stratum.wetting_threshold.as_ref(),
            Self::EvapotranspirationSurface => Some(&either?.surface),
            Self::ExtinctionDepth => Some(&either?.extinction_depth),
            Self::SegmentedEvapotranspiration => Some(&segmented?.maximum_flux),
        }
    }
}
