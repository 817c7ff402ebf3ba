//! Stresses and boundaries, with parameters already resolved to values. Rates into the aquifer are positive.

use serde::{Deserialize, Serialize};

use super::{Cell, Field, Schedule, Streams};

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Boundaries {
    /// WEL: wells that the optimizer does not manage.
    pub wells: Schedule<Vec<Well>>,
    /// RCH.
    pub recharge: Schedule<Recharge>,
    /// RIV.
    pub rivers: Schedule<Vec<River>>,
    /// DRN.
    pub drains: Schedule<Vec<Drain>>,
    /// DRT.
    pub return_drains: Schedule<Vec<ReturnDrain>>,
    /// GHB.
    pub general_heads: Schedule<Vec<GeneralHead>>,
    /// EVT. Its curve has no inner points.
    pub evapotranspiration: Schedule<Evapotranspiration>,
    /// ETS.
    pub segmented_evapotranspiration: Schedule<Evapotranspiration>,
    /// CHD. A cell stays constant-head, at its last head, once it has been listed.
    pub specified_heads: Schedule<Vec<SpecifiedHead>>,
    /// FHB.
    pub time_series: Option<TimeSeriesBoundaries>,
    /// STR or SFR.
    pub streams: Option<Streams>,
}

impl Boundaries {
    /// The cells whose heads CHD or FHB gives in `period`, or has given before. Some may come twice.
    pub fn specified_cells(&self, period: usize) -> impl Iterator<Item = Cell> {
        let begun =
            self.specified_heads.changes.iter().take_while(move |change| change.from_period <= period);
        let listed = begun.flat_map(|change| &change.value).map(|entry| entry.cell);
        listed.chain(self.time_series.iter().flat_map(|series| &series.heads).map(|entry| entry.cell))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Well {
    pub cell: Cell,
    pub rate: f64,
}

/// The cell of each vertical column that an areal stress reaches (NRCHOP, NEVTOP, NETSOP).
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum ArealTarget {
    #[default]
    TopLayer,
    Layers(Field<u32>),
    HighestActive,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Recharge {
    /// Length per time.
    pub flux: Field,
    pub target: ArealTarget,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct River {
    pub cell: Cell,
    pub stage: f64,
    pub conductance: f64,
    pub bottom: f64,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Drain {
    pub cell: Cell,
    pub elevation: f64,
    pub conductance: f64,
    /// Tells a state variable which of a cell's drains is meant (the GWM-DR auxiliary value).
    pub tag: Option<i64>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct ReturnDrain {
    pub cell: Cell,
    pub elevation: f64,
    pub conductance: f64,
    pub return_flow: Option<ReturnFlow>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct ReturnFlow {
    pub cell: Cell,
    pub proportion: f64,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct GeneralHead {
    pub cell: Cell,
    pub head: f64,
    pub conductance: f64,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Evapotranspiration {
    pub surface: Field,
    /// Length per time, with the head at or above the surface.
    pub maximum_flux: Field,
    pub extinction_depth: Field,
    pub target: ArealTarget,
    /// Inner points of the curve, from the surface down; none for a straight line.
    pub curve: Vec<CurvePoint>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct CurvePoint {
    /// PXDP.
    pub depth_fraction: Field,
    /// PETM.
    pub flux_fraction: Field,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct SpecifiedHead {
    pub cell: Cell,
    pub start_head: f64,
    pub end_head: f64,
}

/// Flows and heads interpolated between the times given.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct TimeSeriesBoundaries {
    pub times: Vec<f64>,
    /// IFHBSS is not 0: a model with no transient period interpolates too.
    pub interpolate_when_steady: bool,
    pub flows: Vec<CellSeries>,
    pub heads: Vec<CellSeries>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct CellSeries {
    pub cell: Cell,
    /// One for each time.
    pub values: Vec<f64>,
}
