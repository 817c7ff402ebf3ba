//! MNW1: drawdown-limited wells, in one cell or several.

use std::ops::Range;

use serde::{Deserialize, Serialize};

use super::{Labels, PackageData, TermNames, Visitor};
use crate::model::validate_flow::{Checks, Spot, in_period};
use crate::model::{Cell, Schedule};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct LimitedWells {
    /// The power of the flow in the nonlinear loss, which is 1 if there is none. Without it, a skin is a factor
    /// with no unit; with it, a skin is the head lost for a unit of flow.
    pub loss_power: Option<f64>,
    /// KSPREF. A drawdown is measured from the start of this period, or of that of its list if that is earlier.
    pub reference_period: usize,
    /// Each list starts its pumps anew, even if it is the same as the one before.
    pub wells: Schedule<Vec<LimitedWell>>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct LimitedWell {
    /// SITE, or empty.
    pub name: String,
    pub rate: f64,
    pub nodes: Vec<WellNode>,
    pub limit: Option<WellLevel>,
    /// In percent of the rate: it stops if it would yield less than the first at its limit, and starts again
    /// above the second. Both are judged at the start of a time step.
    pub cutoff: [f64; 2],
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct WellNode {
    pub cell: Cell,
    /// Rw. At 0 no head is lost; below 0 it is the negative of a conductance.
    pub radius: f64,
    pub skin: f64,
    /// Cp.
    pub nonlinear: f64,
}

/// The lowest head of a withdrawal, or the highest of an injection.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum WellLevel {
    Head {
        head: f64,
    },
    /// A fall, or for an injection a rise. It is from `reference` (Href) unless that is larger in size than any
    /// head at the reference time, and otherwise from the head then in the well's first cell.
    Drawdown {
        drawdown: f64,
        reference: Option<f64>,
    },
}

impl PackageData for LimitedWells {
    fn labels() -> Labels {
        let budget = TermNames { title: "Drawdown-limited wells", key: "limited_wells", listing: "MNW" };
        Labels { entry: "drawdown-limited well", whole: "drawdown-limited wells", budget }
    }

    fn is_empty(&self) -> bool {
        self.wells.values().all(Vec::is_empty)
    }

    fn is_linear(&self) -> bool {
        self.is_empty()
    }

    fn check(&self, checks: &mut Checks) {
        const SUBJECT: &str = "the drawdown-limited well";
        checks.require(
            self.loss_power.is_none_or(|power| (1.0..=3.6).contains(&power)),
            Spot::whole("the power of the wells' nonlinear loss (MNW1)"),
            "must be from 1 to 3.6",
        );
        for (period, wells) in checks.schedule(&self.wells, SUBJECT) {
            wells
                .iter()
                .for_each(|well| self.check_well(well, checks, Spot::new(SUBJECT, &in_period(period))));
        }
    }

    fn cells(&self, periods: Range<usize>) -> Vec<Cell> {
        self.wells.during(periods).flatten().flat_map(|well| &well.nodes).map(|node| node.cell).collect()
    }

    fn visit(&mut self, visitor: &mut dyn Visitor) {
        self.wells.visit_periods(visitor);
        for wells in self.wells.values_mut() {
            for well in wells.iter_mut() {
                well.nodes.retain(|node| visitor.keeps_cell(node.cell, Self::labels().entry));
            }
            wells.retain(|well| !well.nodes.is_empty());
        }
    }
}

impl LimitedWells {
    fn check_well(&self, well: &LimitedWell, checks: &mut Checks, spot: Spot) {
        let Some(first) = well.nodes.first() else {
            checks.require(false, spot, "has no cell");
            return;
        };
        let levels = match well.limit {
            None => [0.0; 2],
            Some(WellLevel::Head { head }) => [head, 0.0],
            Some(WellLevel::Drawdown { drawdown, reference }) => [drawdown, reference.unwrap_or(0.0)],
        };
        checks
            .numbers(&[well.rate, well.cutoff[0], well.cutoff[1], levels[0], levels[1]], spot.at(first.cell));
        for (number, &WellNode { cell, radius, skin, nonlinear }) in well.nodes.iter().enumerate() {
            if !checks.entry(cell, &[radius, skin, nonlinear], spot) {
                continue;
            }
            let spot = spot.at(cell);
            checks.require(radius != 0.0 || number == 0, spot, "needs a radius or a conductance (Rw)");
            checks.require(nonlinear >= 0.0, spot, "has a negative nonlinear loss (Cp)");
            if radius > 0.0 && checks.in_use(cell) {
                let radial = (checks.model.equivalent_radius(cell) / radius).ln();
                let resists =
                    if self.loss_power.is_none() { radial + skin > 0.0 } else { radial > 0.0 || skin > 0.0 };
                checks.advise(
                    resists,
                    spot,
                    "is closed there, since its radius (Rw) and skin give it a negative conductance: use a smaller \
                     radius, or give its conductance",
                );
            }
        }
    }
}
