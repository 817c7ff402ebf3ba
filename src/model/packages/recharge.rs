//! RCH.

use std::ops::Range;

use serde::{Deserialize, Serialize};

use super::{ArealTarget, Labels, PackageData, TermNames, Visitor};
use crate::model::validate_flow::{Checks, Spot, in_period};
use crate::model::{Cell, Field, Schedule};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Recharge {
    /// Length per time.
    pub flux: Field,
    pub target: ArealTarget,
}

impl PackageData for Schedule<Recharge> {
    fn labels() -> Labels {
        Labels {
            entry: "recharge cell",
            whole: "recharge",
            budget: TermNames { title: "Recharge", key: "recharge", listing: "RECHARGE" },
        }
    }

    fn is_empty(&self) -> bool {
        self.changes.is_empty()
    }

    fn is_linear(&self) -> bool {
        true
    }

    fn check(&self, checks: &mut Checks) {
        for (period, recharge) in checks.schedule(self, "the recharge") {
            checks.areal([&recharge.flux], &recharge.target, Spot::new("the recharge", &in_period(period)));
        }
    }

    fn cells(&self, _periods: Range<usize>) -> Vec<Cell> {
        Vec::new()
    }

    fn visit(&mut self, visitor: &mut dyn Visitor) {
        self.visit_periods(visitor);
        self.values_mut().for_each(|Recharge { flux, target }| visitor.areal(vec![flux], target));
    }
}
