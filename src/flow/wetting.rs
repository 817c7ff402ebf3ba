//! MODFLOW's rules for cells that go dry and rewet between iterations.

use std::ops::Range;

use super::Failure;
use super::step::{Setting, Snapshot};
use crate::model::Rewetting;

/// A cell that has gone dry this often in one step is left dry: the rules have no answer for it.
/// The one that sinks deepest counts thrice, since it may only be dragging the others down.
const MOST_DRYINGS: u8 = 24;
/// MODFLOW would close a step before it came to try wetting at a longer interval.
const LONGEST_INTERVAL: usize = 100;

/// The cells of one model that can rewet.
#[derive(Debug)]
pub struct Rewettable {
    rules: Rewetting,
    cells: Vec<Wettable>,
    /// The nodes that can wet each cell, in the order in which they are asked.
    wetters: Vec<u32>,
}

#[derive(Debug)]
struct Wettable {
    /// In the water table.
    place: usize,
    threshold: f64,
    wetters: Range<usize>,
}

impl Rewettable {
    pub fn new(rules: Rewetting) -> Self {
        Self { rules, cells: Vec::new(), wetters: Vec::new() }
    }

    pub fn add(&mut self, place: usize, threshold: f64, wetters: &[usize]) {
        if self.rules.iteration_interval <= LONGEST_INTERVAL {
            let first = self.wetters.len();
            self.wetters.extend(wetters.iter().map(|&node| node as u32));
            self.cells.push(Wettable { place, threshold, wetters: first..self.wetters.len() });
        }
    }

    /// The dry cells that a neighbour's head would wet, and the heads that they would get.
    fn ready(&self, at: Snapshot) -> impl Iterator<Item = (usize, f64)> {
        self.cells.iter().filter_map(move |Wettable { place, threshold, wetters }| {
            let (_, bottom) =
                Some(at.network.water_table[*place]).filter(|cell| at.heads[cell.0 as usize].is_nan())?;
            let wetters = self.wetters[wetters.clone()].iter().map(|&node| node as usize);
            let mut rises = wetters.filter(|&node| at.is_active(node)).map(|node| at.heads[node] - bottom);
            let rise = rises.find(|rise| rise >= threshold)?;
            Some((
                *place,
                bottom + self.rules.factor * if self.rules.head_from_threshold { *threshold } else { rise },
            ))
        })
    }
}

/// The conversions of one time step.
pub struct Wetting<'a> {
    setting: Setting<'a>,
    /// By place in [`Network::water_table`](super::network::Network::water_table).
    dryings: Vec<u8>,
}

impl<'a> Wetting<'a> {
    pub fn new(setting: Setting<'a>) -> Self {
        let network = setting.network;
        Self {
            setting,
            dryings: vec![0; if network.rewettable.is_empty() { 0 } else { network.water_table.len() }],
        }
    }

    /// Wets and then dries cells before `iteration`, which counts from 1. Returns whether any changed.
    pub fn convert(&mut self, heads: &mut [f64], iteration: usize) -> Result<bool, Failure> {
        let network = self.setting.network;
        let is_due = |model: &&Rewettable| iteration.is_multiple_of(model.rules.iteration_interval.max(1));
        let ready =
            network.rewettable.iter().filter(is_due).flat_map(|model| model.ready(self.setting.at(heads)));
        let wetted: Vec<_> = ready.filter(|&(place, _)| self.may_wet(place)).collect();
        let has_wetted = !wetted.is_empty();
        for (place, head) in wetted {
            heads[network.water_table[place].0 as usize] = head;
        }
        Ok(self.dry(heads)? || has_wetted)
    }

    /// Dries the cells whose head is at or below their bottom. Returns whether there were any.
    pub fn dry(&mut self, heads: &mut [f64]) -> Result<bool, Failure> {
        let Setting { network, step, .. } = self.setting;
        let mut deepest: Option<(usize, f64)> = None;
        for (place, &(node, bottom)) in network.water_table.iter().enumerate() {
            let (node, depth) = (node as usize, bottom - heads[node as usize]);
            if depth >= 0.0 {
                if network.is_constant(node, step.period) {
                    return Err(Failure::DryConstantHead { period: step.period, cell: network.cell(node) });
                }
                heads[node] = f64::NAN;
                self.count_drying(place, 1);
                deepest = deepest.filter(|deepest| deepest.1 >= depth).or(Some((place, depth)));
            }
        }
        Ok(deepest.map(|(place, _)| self.count_drying(place, 2)).is_some())
    }

    /// Dries a cell for the rest of the step.
    pub fn hold_dry(&mut self, place: usize, heads: &mut [f64]) {
        heads[self.setting.network.water_table[place].0 as usize] = f64::NAN;
        self.count_drying(place, MOST_DRYINGS);
    }

    fn count_drying(&mut self, place: usize, weight: u8) {
        if let Some(count) = self.dryings.get_mut(place) {
            *count = count.saturating_add(weight);
        }
    }

    /// Whether no cell would convert at these heads.
    pub fn is_settled(&self, heads: &[f64]) -> bool {
        !self.setting.network.water_table.iter().any(|&(node, bottom)| heads[node as usize] <= bottom)
            && !self.ready(heads).any(|(place, _)| self.may_wet(place))
    }

    /// A node that is dry only because it kept changing.
    pub fn held_dry(&self, heads: &[f64]) -> Option<usize> {
        self.ready(heads).next().map(|(place, _)| self.setting.network.water_table[place].0 as usize)
    }

    fn may_wet(&self, place: usize) -> bool {
        self.dryings[place] < MOST_DRYINGS
    }

    fn ready<'s>(&'s self, heads: &'s [f64]) -> impl Iterator<Item = (usize, f64)> + 's {
        self.setting.network.rewettable.iter().flat_map(move |model| model.ready(self.setting.at(heads)))
    }
}
