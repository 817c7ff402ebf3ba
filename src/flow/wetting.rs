//! MODFLOW's rules for cells that go dry and rewet between iterations.

use super::Failure;
use super::mesh::wetting_threshold;
use super::step::{Setting, Snapshot};
use crate::model::{Cell, Rewetting};

/// A cell that has gone dry this often in one step is left dry: the rules have no answer for it.
/// The one that sinks deepest counts thrice, since it may only be dragging the others down.
const MOST_DRYINGS: u8 = 24;
/// MODFLOW would close a step before it came to try wetting at a longer interval.
const LONGEST_INTERVAL: usize = 100;

/// The conversions of one time step.
pub struct Wetting<'a> {
    setting: Setting<'a>,
    rules: Option<Rewetting>,
    /// By place in [`Mesh::water_table`](super::mesh::Mesh::water_table).
    dryings: Vec<u8>,
}

impl<'a> Wetting<'a> {
    pub fn new(setting: Setting<'a>) -> Self {
        let rules =
            setting.mesh.model.aquifer.rewetting.filter(|rules| rules.iteration_interval <= LONGEST_INTERVAL);
        let dryings = vec![0; if rules.is_some() { setting.mesh.water_table.len() } else { 0 }];
        Self { setting, rules, dryings }
    }

    /// Wets and then dries cells before `iteration`, which counts from 1. Returns whether any changed.
    pub fn convert(&mut self, heads: &mut [f64], iteration: usize) -> Result<bool, Failure> {
        let mesh = self.setting.mesh;
        let is_due =
            self.rules.is_some_and(|rules| iteration.is_multiple_of(rules.iteration_interval.max(1)));
        let wetted: Vec<_> = if is_due {
            self.ready(heads).filter(|&(place, _)| self.may_wet(place)).collect()
        } else {
            Vec::new()
        };
        let has_wetted = !wetted.is_empty();
        for (place, head) in wetted {
            heads[mesh.water_table[place].0 as usize] = head;
        }
        Ok(self.dry(heads)? || has_wetted)
    }

    /// Dries the cells whose head is at or below their bottom. Returns whether there were any.
    pub fn dry(&mut self, heads: &mut [f64]) -> Result<bool, Failure> {
        let Setting { mesh, step, .. } = self.setting;
        let mut deepest: Option<(usize, f64)> = None;
        for (place, &(node, bottom)) in mesh.water_table.iter().enumerate() {
            let (node, depth) = (node as usize, bottom - heads[node as usize]);
            if depth >= 0.0 {
                if mesh.is_constant(node, step.period) {
                    return Err(Failure::DryConstantHead { period: step.period, cell: mesh.cell(node) });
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
        heads[self.setting.mesh.water_table[place].0 as usize] = f64::NAN;
        self.count_drying(place, MOST_DRYINGS);
    }

    fn count_drying(&mut self, place: usize, weight: u8) {
        if let Some(count) = self.dryings.get_mut(place) {
            *count = count.saturating_add(weight);
        }
    }

    /// Whether no cell would convert at these heads.
    pub fn is_settled(&self, heads: &[f64]) -> bool {
        !self.setting.mesh.water_table.iter().any(|&(node, bottom)| heads[node as usize] <= bottom)
            && !self.ready(heads).any(|(place, _)| self.may_wet(place))
    }

    /// A node that is dry only because it kept changing.
    pub fn held_dry(&self, heads: &[f64]) -> Option<usize> {
        self.ready(heads).next().map(|(place, _)| self.setting.mesh.water_table[place].0 as usize)
    }

    fn may_wet(&self, place: usize) -> bool {
        self.dryings[place] < MOST_DRYINGS
    }

    /// The dry cells that a neighbour's head would wet, and the heads that they would get.
    fn ready(&self, heads: &[f64]) -> impl Iterator<Item = (usize, f64)> {
        let cells = self.setting.mesh.water_table.iter().enumerate().take(self.dryings.len());
        cells.filter(|&(_, &(node, _))| heads[node as usize].is_nan()).filter_map(
            |(place, &(node, bottom))| {
                let cell = self.setting.mesh.cell(node as usize);
                Some((place, wetted_head(self.setting.at(heads), self.rules?, cell, bottom)?))
            },
        )
    }
}

fn wetted_head(at: Snapshot, rules: Rewetting, cell: Cell, bottom: f64) -> Option<f64> {
    let threshold = wetting_threshold(&at.mesh.model, cell)?;
    let Cell { layer, row, column } = cell;
    let neighbours = [
        Cell::new(layer + 1, row, column),
        Cell::new(layer, row, column.wrapping_sub(1)),
        Cell::new(layer, row, column + 1),
        Cell::new(layer, row.wrapping_sub(1), column),
        Cell::new(layer, row + 1, column),
    ];
    // A negative threshold lets only the cell below wet this one.
    let rise = (neighbours.into_iter().take(if threshold < 0.0 { 1 } else { 5 }))
        .filter_map(|neighbour| Some(at.heads[at.active_node(neighbour)?] - bottom))
        .find(|&rise| rise >= threshold.abs())?;
    Some(bottom + rules.factor * if rules.head_from_threshold { threshold.abs() } else { rise })
}
