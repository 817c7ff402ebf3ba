//! What is doubtful about a run, in sentences.

use std::mem::discriminant;

use super::Run;
use super::run::Note;
use crate::model::{ArealTarget, Cell, CellStatus};

impl Run {
    /// The first case of each kind of doubt.
    pub fn warnings(&self) -> Vec<String> {
        let mut found: Vec<(usize, Note)> = Vec::new();
        for (index, step) in self.steps.iter().enumerate() {
            for note in &step.notes {
                if !found.iter().any(|(_, seen)| discriminant(seen) == discriminant(note)) {
                    found.push((index, *note));
                }
            }
        }
        let periods = || (0..self.managed.len()).filter(|&period| self.has_dry_cells(period));
        (found.into_iter().map(|(index, note)| self.describe(index, note)))
            .chain(periods().find_map(|period| self.dry_wells(period)))
            .chain(periods().find_map(|period| self.lost_recharge(period)))
            .collect()
    }

    fn describe(&self, index: usize, note: Note) -> String {
        let (period, step) = (self.mesh.steps[index].period + 1, self.mesh.steps[index].number + 1);
        match note {
            Note::Floating(node) => format!(
                "In stress period {period}, no boundary fixes the heads in the part of the grid around {}, so \
                 they keep the level they start from. Give that part a boundary, or make its cells inactive.",
                self.mesh.cell(node)
            ),
            Note::Isolated(node) => format!(
                "In stress period {period}, {} has no wet neighbour and no boundary, so it was dropped from the \
                 model, as MODFLOW drops it.",
                self.mesh.cell(node)
            ),
            Note::HeldDry(node) => format!(
                "In stress period {period}, time step {step}, {} kept drying and rewetting, and was left dry. \
                 A larger wetting threshold (WETDRY) would settle it.",
                self.mesh.cell(node)
            ),
            Note::Unconverged { node, change, discrepancy } => format!(
                "In stress period {period}, time step {step}, the head at {} still changes by {change:.1e} at \
                 each iteration, and the budget is out by {discrepancy:.2}%. The deck's limits accept that, \
                 but responses near the cell may be inexact.",
                self.mesh.cell(node)
            ),
        }
    }

    fn has_dry_cells(&self, period: usize) -> bool {
        self.heads_of(period).any(|heads| heads.iter().any(|head| head.is_nan()))
    }

    fn dry_wells(&self, period: usize) -> Option<String> {
        let wells = self.mesh.model.boundaries.wells.list(period).iter();
        let mut dry = wells.filter(|well| well.rate != 0.0 && self.is_dry(well.cell, period));
        let (period, first) = (period + 1, dry.next()?.cell);
        Some(match dry.count() {
            0 => format!(
                "In stress period {period}, the fixed well at {first} is in a dry cell, so it does not pump. \
                 Lower its rate, or move it to a deeper layer."
            ),
            others => format!(
                "In stress period {period}, the fixed well at {first} and {others} more are in dry cells, so they \
                 do not pump. Lower their rates, or move them to a deeper layer."
            ),
        })
    }

    /// Recharge that would have reached a cell, had it not gone dry.
    fn lost_recharge(&self, period: usize) -> Option<String> {
        let model = &self.mesh.model;
        let recharge = model.boundaries.recharge.at(period)?;
        let (mut first, mut count, mut lost, mut total) = (None, 0, 0.0, 0.0);
        for place in (0..model.grid.cells_per_layer()).filter(|&place| recharge.flux.at(place) != 0.0) {
            let layers = match &recharge.target {
                ArealTarget::TopLayer => 0..1,
                ArealTarget::Layers(layers) => layers.at(place) as usize..layers.at(place) as usize + 1,
                ArealTarget::HighestActive => 0..model.layers(),
            };
            let nodes = layers.filter_map(|layer| self.mesh.node_in_plan(layer, place));
            let cells: Vec<Cell> = nodes.map(|node| self.mesh.cell(node)).collect();
            let highest = cells.iter().find(|&&cell| model.status(cell) != CellStatus::Inactive);
            let Some(&cell) = highest.filter(|&&cell| model.status(cell) == CellStatus::Active) else {
                continue;
            };
            let flow = (recharge.flux.at(place) * model.grid.area(cell)).abs();
            total += flow;
            if cells.iter().all(|&cell| self.is_dry(cell, period)) {
                (first, count, lost) = (first.or(Some(cell)), count + 1, lost + flow);
            }
        }
        let cells = match count {
            1 => format!("{} is dry, and its", first?),
            _ => format!("{} and {} more are dry, and their", first?, count - 1),
        };
        let share = 100.0 * lost / total;
        Some(format!(
            "In stress period {}, the cell at {cells} recharge is lost: {share:.digits$}% of all. Check the cells' \
             bottoms and starting heads, or let them rewet.",
            period + 1,
            digits = if share < 10.0 { 2 } else { 0 },
        ))
    }
}
