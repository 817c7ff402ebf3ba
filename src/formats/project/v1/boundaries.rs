//! Stresses and boundaries.

use super::containers::{Field, Schedule};
use super::streams::Streams;
use super::{Added, Cell, Frozen, Whole, frozen};
use crate::formats::project::v2::{Instance, StoredPackage};
use crate::model::{self, kind};

/// Declares the kinds of which version 1 holds one unnamed package: each one's field, and its stored type.
macro_rules! boundaries {
    ($($field:ident: $slot:ty = $kind:ident as $stored:ty,)*) => {
        #[derive(Default, serde::Serialize, serde::Deserialize)]
        #[serde(default, expecting = "fields in braces")]
        pub struct Boundaries {
            $($field: $slot,)*
            #[serde(skip_serializing_if = "Added::is_unused")]
            packages: Added<Vec<Instance>>,
        }

        impl Frozen for Boundaries {
            type Model = model::Boundaries;

            fn freeze(model: &Self::Model) -> Self {
                let (mut stored, mut others, mut before) = (Self::default(), Vec::new(), None);
                for instance in model.instances() {
                    let kind = Some(instance.package.kind());
                    let is_usual = std::mem::replace(&mut before, kind) != kind && instance.name.is_empty();
                    match &instance.package {
                        $(model::Package::$kind(data) if is_usual => stored.$field = <$stored>::freeze(data).into(),)*
                        _ => others.push(instance.clone()),
                    }
                }
                Self { packages: Added::freeze(&others), ..stored }
            }

            fn thaw(self) -> Self::Model {
                let mut model = model::Boundaries::default();
                $(Option::<$stored>::from(self.$field).into_iter().for_each(|data| model.set(data.thaw()));)*
                self.packages.thaw().into_iter().for_each(|instance| model.add(instance));
                model
            }

            fn is_new(&self) -> bool {
                self.packages.is_new() $(|| self.$field.is_new())*
            }
        }

        $(impl StoredPackage for kind::$kind {
            type Stored = $stored;
        })*
    };
}

boundaries! {
    wells: Schedule<Vec<Well>> = Wells as Schedule<Vec<Well>>,
    recharge: Schedule<Recharge> = Recharge as Schedule<Recharge>,
    rivers: Schedule<Vec<River>> = Rivers as Schedule<Vec<River>>,
    drains: Schedule<Vec<Drain>> = Drains as Schedule<Vec<Drain>>,
    return_drains: Schedule<Vec<ReturnDrain>> = ReturnDrains as Schedule<Vec<ReturnDrain>>,
    general_heads: Schedule<Vec<GeneralHead>> = GeneralHeads as Schedule<Vec<GeneralHead>>,
    evapotranspiration: Schedule<Evapotranspiration> = Evapotranspiration as Schedule<Evapotranspiration>,
    segmented_evapotranspiration: Segmented = SegmentedEvapotranspiration as Segmented,
    specified_heads: Schedule<Vec<SpecifiedHead>> = SpecifiedHeads as Schedule<Vec<SpecifiedHead>>,
    time_series: Option<TimeSeriesBoundaries> = TimeSeries as TimeSeriesBoundaries,
    streams: Option<Streams> = Streams as Streams,
}

#[derive(Default, serde::Serialize, serde::Deserialize)]
#[serde(transparent)]
pub struct Segmented(Schedule<Evapotranspiration>);

impl Frozen for Segmented {
    type Model = model::SegmentedEvapotranspiration;

    fn freeze(model: &Self::Model) -> Self {
        Self(Frozen::freeze(&model.0))
    }

    fn thaw(self) -> Self::Model {
        model::SegmentedEvapotranspiration(self.0.thaw())
    }

    fn is_new(&self) -> bool {
        self.0.is_new()
    }
}

frozen! {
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
