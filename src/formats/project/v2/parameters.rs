//! The deck's own parameters.

use crate::formats::project::frozen::{Frozen, Whole, frozen};
use crate::formats::project::v1::{Cell, Schedule};

frozen! {
    struct Parameter { name: String, kind: ParameterKind, value: f64, members: Schedule<Vec<ParameterMember>> }

    enum ParameterKind {
        Conductivity,
        Anisotropy,
        VerticalConductivity,
        VerticalRatio,
        Storage,
        SpecificYield,
        ConfiningBed,
        Recharge,
        Evapotranspiration,
        SegmentedEvapotranspiration,
        Barrier,
        Well,
        River,
        Drain,
        ReturnDrain,
        GeneralHead,
        SpecifiedHead,
        StrReach,
        SfrSegment,
    }

    enum ParameterMember { Cluster(cluster: Cluster), Row(row: ParameterRow) }

    struct Cluster { layer: Whole, multiplier: Option<Whole>, zone_array: Option<Whole>, zones: Vec<f64> }

    struct ParameterRow { cell: Cell, mark: Option<f64>, factors: [f64; 2] }
}
