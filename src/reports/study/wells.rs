//! Each well, whatever its schedule, with its place and its rates.

use std::collections::BTreeMap;

use crate::manage::{Solution, VariableResult};
use crate::model::{Cell, Direction, FlowVariable, ManagedWell, Project};
use crate::plan::{Plan, Point, extremes, site};

pub struct PlacedWell<'a> {
    pub name: String,
    pub direction: Direction,
    /// The centres of its cells, each with its share of the rate. There is at least one.
    pub sites: Vec<(Point, f64)>,
    /// Ascending.
    pub layers: Vec<usize>,
    pub variables: Vec<&'a FlowVariable>,
    /// Of `variables`; empty without a plan.
    pub results: Vec<&'a VariableResult>,
    /// By period; 0 where it has no variable, or there is no plan.
    pub rates: Vec<f64>,
    pub highest_rate: f64,
    pub volume: f64,
}

impl PlacedWell<'_> {
    pub fn is_used(&self) -> bool {
        self.highest_rate > 0.0
    }

    pub fn is_varied(&self) -> bool {
        self.rates.iter().any(|&rate| rate != self.highest_rate)
    }

    pub fn is_available(&self) -> bool {
        self.variables.iter().any(|variable| variable.available)
    }

    /// The least and the greatest of its variables' maximums.
    pub fn maximums(&self) -> Option<(f64, f64)> {
        extremes(self.variables.iter().filter(|variable| variable.available).map(|variable| variable.maximum))
    }
}

pub fn place<'a>(project: &'a Project, solution: &'a Solution, plan: &Plan) -> Vec<PlacedWell<'a>> {
    let (flow, management) = (&project.flow, &project.management);
    let placed = |ManagedWell { name, variables: places }| {
        let variables: Vec<_> = places.iter().map(|&place| &management.flow_variables[place]).collect();
        let results: Vec<_> = places.iter().filter_map(|&place| solution.variables.get(place)).collect();
        let mut rates = vec![0.0; flow.periods.len()];
        for (variable, result) in variables.iter().zip(&results) {
            variable.periods.iter().for_each(|&period| rates[period] = result.value);
        }
        let first = variables[0];
        let bores = first.bores.iter().flat_map(|part| part.bore.cells(flow));
        let mut layers: Vec<_> =
            first.cells.iter().map(|part| part.cell).chain(bores).map(|cell| cell.layer).collect();
        layers.sort_unstable();
        layers.dedup();
        PlacedWell {
            name,
            direction: first.direction,
            sites: shares(first).into_iter().map(|(cell, share)| (plan.centre(cell), share)).collect(),
            layers,
            highest_rate: rates.iter().copied().fold(0.0, f64::max),
            volume: rates.iter().zip(&flow.periods).map(|(rate, period)| rate * period.length).sum(),
            variables,
            results,
            rates,
        }
    };
    management.wells().into_iter().map(placed).collect()
}

fn shares(well: &FlowVariable) -> BTreeMap<Cell, f64> {
    let bores = well.bores.iter().filter_map(|part| Some((*part.bore.sites().first()?, part.share)));
    let parts: Vec<_> = well.cells.iter().map(|part| (part.cell, part.share)).chain(bores).collect();
    let total: f64 = parts.iter().map(|part| part.1).sum();
    let mut shares = BTreeMap::new();
    for (cell, share) in parts {
        *shares.entry(site(cell)).or_default() += share / total;
    }
    shares
}
