//! STR or SFR, as a package.

use std::ops::Range;

use super::{Labels, PackageData, TermNames, Visitor};
use crate::model::validate_flow::Checks;
use crate::model::{Cell, Streams};

impl PackageData for Streams {
    fn labels() -> Labels {
        Labels {
            entry: "stream cell",
            whole: "streams",
            budget: TermNames { title: "Streams", key: "streams", listing: "STREAM LEAKAGE" },
        }
    }

    fn is_empty(&self) -> bool {
        false
    }

    fn is_linear(&self) -> bool {
        false
    }

    fn check(&self, checks: &mut Checks) {
        checks.streams(self);
    }

    fn cells(&self, periods: Range<usize>) -> Vec<Cell> {
        match self {
            Self::Str(network) => network
                .segments
                .during(periods)
                .flatten()
                .flat_map(|segment| &segment.reaches)
                .map(|reach| reach.cell)
                .collect(),
            Self::Sfr(network) => network.reaches.iter().flatten().map(|reach| reach.cell).collect(),
        }
    }

    fn visit(&mut self, visitor: &mut dyn Visitor) {
        // To lose a reach renumbers the limits below it, so the editor removes reaches itself.
        match self {
            Self::Str(network) => network.segments.visit_periods(visitor),
            Self::Sfr(network) => network.segments.visit_periods(visitor),
        }
    }
}
