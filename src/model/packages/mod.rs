//! Stresses and boundaries, as plain values. Rates into the aquifer are positive.

mod data;
mod drains;
mod evapotranspiration;
mod general_heads;
mod limited_wells;
mod listed;
mod multi_node_wells;
mod recharge;
mod return_drains;
mod rivers;
mod specified_heads;
mod streams;
mod time_series;
mod wells;

use std::sync::Arc;

pub(super) use data::PackageData;
pub use data::{ArealTarget, Labels, TermNames, Visitor};
pub use drains::Drain;
pub use evapotranspiration::{CurvePoint, Evapotranspiration, SegmentedEvapotranspiration};
pub use general_heads::GeneralHead;
pub use limited_wells::{LimitedWell, LimitedWells, WellLevel, WellNode};
pub use listed::{Entry, Listed};
pub use multi_node_wells::{
    Cutoff, CutoffUnit, MultiNodeWell, MultiNodeWells, PumpCurve, PumpPoint, Pumping, PumpingLimit,
};
pub use recharge::Recharge;
pub use return_drains::{ReturnDrain, ReturnFlow};
pub use rivers::River;
use serde::{Deserialize, Serialize};
pub use specified_heads::SpecifiedHead;
pub use time_series::{CellSeries, TimeSeriesBoundaries};
pub use wells::Well;

use super::Cell;
use super::validate_flow::Checks;

/// Gives every kind of package, with its data, to the macro `$then`. They are in the budget's order, and project
/// files hold their names. Each layer asks a trait of its own of every kind, so none can be left out.
macro_rules! every_kind {
    ($then:ident) => {
        $then! {
            Wells: Listed<model::Well>,
            Drains: Listed<model::Drain>,
            Rivers: Listed<model::River>,
            Evapotranspiration: Schedule<model::Evapotranspiration>,
            GeneralHeads: Listed<model::GeneralHead>,
            Recharge: Schedule<model::Recharge>,
            SpecifiedHeads: Listed<model::SpecifiedHead>,
            TimeSeries: model::TimeSeriesBoundaries,
            SegmentedEvapotranspiration: model::SegmentedEvapotranspiration,
            ReturnDrains: Listed<model::ReturnDrain>,
            Streams: model::Streams,
            MultiNodeWells: model::MultiNodeWells,
            LimitedWells: model::LimitedWells,
        }
    };
}
pub(crate) use every_kind;

/// The data of one kind of package.
pub trait OfKind: Clone {
    const KIND: PackageKind;

    fn into_package(self) -> Package;
    fn of(package: &Package) -> Option<&Self>;
    fn of_mut(package: &mut Package) -> Option<&mut Self>;
}

macro_rules! define_packages {
    ($($kind:ident: $data:ty,)*) => {
        /// The type of each kind's data.
        pub mod kind {
            use crate::model::{self, Listed, Schedule};

            $(pub type $kind = $data;)*
        }

        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
        pub enum PackageKind {
            $($kind,)*
        }

        /// Clones share the data until one is changed.
        #[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
        pub enum Package {
            $($kind(Arc<kind::$kind>),)*
        }

        impl Package {
            pub fn kind(&self) -> PackageKind {
                match self {
                    $(Self::$kind(_) => PackageKind::$kind,)*
                }
            }

            fn data(&self) -> &dyn PackageData {
                match self {
                    $(Self::$kind(data) => &**data,)*
                }
            }

            pub fn visit(&mut self, visitor: &mut dyn Visitor) {
                match self {
                    $(Self::$kind(data) => Arc::make_mut(data).visit(visitor),)*
                }
            }
        }

        impl PackageKind {
            pub fn labels(self) -> Labels {
                match self {
                    $(Self::$kind => <kind::$kind as PackageData>::labels(),)*
                }
            }
        }

        $(impl OfKind for kind::$kind {
            const KIND: PackageKind = PackageKind::$kind;

            fn into_package(self) -> Package {
                Package::$kind(Arc::new(self))
            }

            fn of(package: &Package) -> Option<&Self> {
                if let Package::$kind(data) = package { Some(data) } else { None }
            }

            fn of_mut(package: &mut Package) -> Option<&mut Self> {
                if let Package::$kind(data) = package { Some(Arc::make_mut(data)) } else { None }
            }
        })*
    };
}
every_kind!(define_packages);

impl Package {
    pub fn is_empty(&self) -> bool {
        self.data().is_empty()
    }

    /// The cells that it lists in any of `periods`. Some may come twice.
    pub fn cells(&self, periods: std::ops::Range<usize>) -> Vec<Cell> {
        self.data().cells(periods)
    }

    pub(super) fn is_linear(&self) -> bool {
        self.data().is_linear()
    }

    pub(super) fn check(&self, checks: &mut Checks) {
        self.data().check(checks);
    }
}
