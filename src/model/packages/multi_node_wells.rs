//! MNW2: wells with a bore, which may be held back by a limit on its head or by its pump.

use std::collections::HashSet;
use std::ops::Range;

use serde::{Deserialize, Serialize};

use super::{Labels, PackageData, TermNames, Visitor};
use crate::model::validate_flow::{Checks, Spot};
use crate::model::{Bore, Cell, Openings, Schedule, Severity};

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct MultiNodeWells {
    pub wells: Vec<MultiNodeWell>,
    /// A well that is not listed is sealed. One that is listed at no rate still passes water between its cells.
    pub pumping: Schedule<Vec<Pumping>>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct MultiNodeWell {
    pub bore: Bore,
    pub pump: Option<PumpCurve>,
}

/// The most that a pump withdraws against each lift.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct PumpCurve {
    /// Hlift: the head to which it lifts the water.
    pub outlet: f64,
    /// LIFTq0: it delivers nothing against this lift.
    pub shutoff_lift: f64,
    /// LIFTqmax: against this lift it delivers the first rate at which the well is listed to withdraw.
    pub full_rate_lift: f64,
    /// Between those two, with falling lifts.
    pub points: Vec<PumpPoint>,
    /// HWtol, which only MODFLOW's iteration needs.
    pub tolerance: f64,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct PumpPoint {
    pub lift: f64,
    /// Not negative.
    pub rate: f64,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Pumping {
    /// Its place among the wells.
    pub well: usize,
    /// Qdes.
    pub rate: f64,
    /// CapMult: what is left of the pump's capacity, up to 1. At 0 its curve does not count.
    pub capacity_factor: f64,
    pub limit: Option<PumpingLimit>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct PumpingLimit {
    /// Hlim: the lowest head of a withdrawal, or the highest of an injection.
    pub head: f64,
    pub cutoff: Option<Cutoff>,
}

/// A pump stops when it would yield less than one rate at its limit, and starts again above another.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Cutoff {
    pub stop: f64,
    pub restart: f64,
    pub unit: CutoffUnit,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum CutoffUnit {
    Rate,
    /// Of the well's rate.
    Fraction,
}

impl PackageData for MultiNodeWells {
    fn labels() -> Labels {
        let budget = TermNames { title: "Multi-node wells", key: "multi_node_wells", listing: "MNW2" };
        Labels { entry: "multi-node well", whole: "multi-node wells", budget }
    }

    fn is_empty(&self) -> bool {
        self.wells.is_empty()
    }

    fn is_linear(&self) -> bool {
        self.pumping.values().all(Vec::is_empty)
    }

    fn check(&self, checks: &mut Checks) {
        const SUBJECT: &str = "the multi-node well";
        let mut names = HashSet::new();
        for MultiNodeWell { bore, pump } in &self.wells {
            let name = || format!(" {}", bore.name);
            let spot = Spot::new(SUBJECT, &name);
            checks.require(names.insert(bore.name.to_uppercase()), spot, "has the name of another");
            checks.require(
                bore.sites().iter().all(|cell| cell.model == 0),
                spot,
                "is in another model's grid",
            );
            for fault in bore.faults(checks.model) {
                let spot = Spot { cell: fault.cell, ..spot };
                match fault.severity {
                    Severity::Error => _ = checks.require(false, spot, fault.text),
                    _ => checks.advise(false, spot, fault.text),
                }
            }
            pump.iter().for_each(|curve| curve.check(checks, spot));
        }
        for (period, listed) in checks.schedule(&self.pumping, SUBJECT) {
            let mut seen = HashSet::new();
            for pumping in listed {
                let name = self.wells.get(pumping.well).map_or("", |well| &well.bore.name);
                let detail = || format!(" {name} in stress period {}", period + 1);
                let spot = Spot::new(SUBJECT, &detail);
                checks.require(pumping.well < self.wells.len(), spot, "is not among the wells");
                checks.require(seen.insert(pumping.well), spot, "is listed twice");
                pumping.check(checks, spot);
            }
        }
    }

    fn cells(&self, periods: Range<usize>) -> Vec<Cell> {
        let listed =
            self.pumping.during(periods).flatten().filter_map(|pumping| self.wells.get(pumping.well));
        listed.flat_map(|well| well.bore.sites()).collect()
    }

    fn visit(&mut self, visitor: &mut dyn Visitor) {
        self.pumping.visit_periods(visitor);
        let noun = Self::labels().entry;
        for place in (0..self.wells.len()).rev() {
            let is_kept = match &mut self.wells[place].bore.openings {
                Openings::Screens { site, .. } => visitor.keeps_cell(*site, noun),
                Openings::Cells(cells) => {
                    cells.retain(|open| visitor.keeps_cell(open.cell, noun));
                    !cells.is_empty()
                }
            };
            if !is_kept {
                self.remove(place);
            }
        }
    }
}

impl MultiNodeWells {
    fn remove(&mut self, well: usize) {
        self.wells.remove(well);
        for listed in self.pumping.values_mut() {
            listed.retain(|pumping| pumping.well != well);
            listed.iter_mut().for_each(|pumping| pumping.well -= usize::from(pumping.well > well));
        }
    }
}

impl PumpCurve {
    fn check(&self, checks: &mut Checks, spot: Spot) {
        let given = self.points.iter().map(|point| point.lift);
        let lifts: Vec<f64> =
            [self.shutoff_lift].into_iter().chain(given).chain([self.full_rate_lift]).collect();
        let rates: Vec<f64> = [0.0].into_iter().chain(self.points.iter().map(|point| point.rate)).collect();
        if checks.numbers(&[&lifts[..], &rates, &[self.outlet, self.tolerance]].concat(), spot) {
            let has_points = (1..=25).contains(&self.points.len());
            checks.require(has_points, spot, "must have from 1 to 25 points on its pump's curve (PUMPCAP)");
            checks.require(
                lifts.is_sorted_by(|a, b| a >= b) && rates.is_sorted() && self.full_rate_lift >= 0.0,
                spot,
                "must have a pump's curve whose lifts fall from LIFTq0 to LIFTqmax, not below 0, as its rates rise",
            );
        }
    }
}

impl Pumping {
    fn check(&self, checks: &mut Checks, spot: Spot) {
        checks.numbers(&[self.rate, self.capacity_factor, self.limit.map_or(0.0, |limit| limit.head)], spot);
        if let Some(Cutoff { stop, restart, unit }) = self.limit.and_then(|limit| limit.cutoff)
            && checks.numbers(&[stop, restart], spot)
        {
            checks.require(
                unit == CutoffUnit::Rate || stop.max(restart) <= 1.0,
                spot,
                "must have cut-off fractions (Qfrcmn, Qfrcmx) of at most 1",
            );
        }
    }
}
