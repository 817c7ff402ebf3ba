//! Stresses and boundaries.

use super::containers::{Field, Schedule};
use super::streams::Streams;
use super::{Cell, Frozen, Whole, frozen};

frozen! {
    #[derive(Default)]
    #[serde(default)]
    struct Boundaries {
        wells: Schedule<Vec<Well>>,
        recharge: Schedule<Recharge>,
        rivers: Schedule<Vec<River>>,
        drains: Schedule<Vec<Drain>>,
        return_drains: Schedule<Vec<ReturnDrain>>,
        general_heads: Schedule<Vec<GeneralHead>>,
        evapotranspiration: Schedule<Evapotranspiration>,
        segmented_evapotranspiration: Schedule<Evapotranspiration>,
        specified_heads: Schedule<Vec<SpecifiedHead>>,
        time_series: Option<TimeSeriesBoundaries>,
        streams: Option<Streams>,
    }

    struct Well { cell: Cell, rate: f64 }

    enum ArealTarget { TopLayer, Layers(layers: Field<Whole<u32>>), HighestActive }

    struct Recharge { flux: Field, target: ArealTarget }

    struct River { cell: Cell, stage: f64, conductance: f64, bottom: f64 }

    struct Drain { cell: Cell, elevation: f64, conductance: f64, tag: Option<Whole<i64>> }

    struct ReturnDrain { cell: Cell, elevation: f64, conductance: f64, return_flow: Option<ReturnFlow> }

    struct ReturnFlow { cell: Cell, proportion: f64 }

    struct GeneralHead { cell: Cell, head: f64, conductance: f64 }

    struct Evapotranspiration {
        surface: Field,
        maximum_flux: Field,
        extinction_depth: Field,
        target: ArealTarget,
        curve: Vec<CurvePoint>,
    }

    struct CurvePoint { depth_fraction: Field, flux_fraction: Field }

    struct SpecifiedHead { cell: Cell, start_head: f64, end_head: f64 }

    struct TimeSeriesBoundaries {
        times: Vec<f64>,
        interpolate_when_steady: bool,
        flows: Vec<CellSeries>,
        heads: Vec<CellSeries>,
    }

    struct CellSeries { cell: Cell, values: Vec<f64> }
}
