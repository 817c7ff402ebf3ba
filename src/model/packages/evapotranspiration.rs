//! EVT, whose curve has no inner points, and ETS.

use std::ops::Range;

use serde::{Deserialize, Serialize};

use super::{ArealTarget, Labels, PackageData, TermNames, Visitor};
use crate::model::validate_flow::{Checks, Spot, in_period};
use crate::model::{Cell, Field, Schedule};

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

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct SegmentedEvapotranspiration(pub Schedule<Evapotranspiration>);

impl PackageData for Schedule<Evapotranspiration> {
    fn labels() -> Labels {
        Labels {
            entry: "evapotranspiration cell",
            whole: "evapotranspiration",
            budget: TermNames { title: "Evapotranspiration", key: "evapotranspiration", listing: "ET" },
        }
    }

    fn is_empty(&self) -> bool {
        self.changes.is_empty()
    }

    fn is_linear(&self) -> bool {
        false
    }

    fn check(&self, checks: &mut Checks) {
        check(self, checks, "the evapotranspiration");
        let is_straight = self.values().all(|loss| loss.curve.is_empty());
        checks.require(
            is_straight,
            Spot::whole("the evapotranspiration"),
            "has a curve, which only ETS can hold",
        );
    }

    fn cells(&self, _periods: Range<usize>) -> Vec<Cell> {
        Vec::new()
    }

    fn visit(&mut self, visitor: &mut dyn Visitor) {
        self.visit_periods(visitor);
        for Evapotranspiration { surface, maximum_flux, extinction_depth, target, curve } in self.values_mut()
        {
            let curve =
                curve.iter_mut().flat_map(|point| [&mut point.depth_fraction, &mut point.flux_fraction]);
            visitor
                .areal([surface, maximum_flux, extinction_depth].into_iter().chain(curve).collect(), target);
        }
    }
}

impl PackageData for SegmentedEvapotranspiration {
    fn labels() -> Labels {
        Labels {
            entry: "evapotranspiration cell",
            whole: "segmented evapotranspiration",
            budget: TermNames {
                title: "Segmented ET",
                key: "segmented_evapotranspiration",
                listing: "ET SEGMENTS",
            },
        }
    }

    fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    fn is_linear(&self) -> bool {
        false
    }

    fn check(&self, checks: &mut Checks) {
        check(&self.0, checks, "the segmented evapotranspiration");
    }

    fn cells(&self, _periods: Range<usize>) -> Vec<Cell> {
        Vec::new()
    }

    fn visit(&mut self, visitor: &mut dyn Visitor) {
        self.0.visit(visitor);
    }
}

fn check(schedule: &Schedule<Evapotranspiration>, checks: &mut Checks, what: &'static str) {
    for (period, loss) in checks.schedule(schedule, what) {
        let curve = loss.curve.iter().flat_map(|point| [&point.depth_fraction, &point.flux_fraction]);
        let fields = [&loss.surface, &loss.maximum_flux, &loss.extinction_depth].into_iter().chain(curve);
        checks.areal(fields, &loss.target, Spot::new(what, &in_period(period)));
    }
}
