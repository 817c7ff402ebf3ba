//! What is doubtful about a run, in sentences.

use std::mem::discriminant;

use super::Run;
use super::run::Note;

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
        (found.into_iter().map(|(index, note)| self.describe(index, note)))
            .chain(self.network.packages.iter().filter_map(|member| member.package.warning(self)))
            .collect()
    }

    fn describe(&self, index: usize, note: Note) -> String {
        let (period, step) = (self.network.steps[index].period + 1, self.network.steps[index].number + 1);
        match note {
            Note::Floating(node) => format!(
                "In stress period {period}, no boundary fixes the heads in the part of the grid around {}, so \
                 they keep the level they start from. Give that part a boundary, or make its cells inactive.",
                self.network.cell(node)
            ),
            Note::Isolated(node) => format!(
                "In stress period {period}, {} has no wet neighbour and no boundary, so it was dropped from the \
                 model, as MODFLOW drops it.",
                self.network.cell(node)
            ),
            Note::HeldDry(node) => format!(
                "In stress period {period}, time step {step}, {} kept drying and rewetting, and was left dry. \
                 A larger wetting threshold (WETDRY) would settle it.",
                self.network.cell(node)
            ),
            Note::Unconverged { node, change, discrepancy } => format!(
                "In stress period {period}, time step {step}, the head at {} still changes by {change:.1e} at \
                 each iteration, and the budget is out by {discrepancy:.2}%. The deck's limits accept that, \
                 but responses near the cell may be inexact.",
                self.network.cell(node)
            ),
        }
    }

    pub(super) fn periods_with_dry_cells(&self) -> impl Iterator<Item = usize> {
        let has_dry_cells =
            |heads: &[f64]| heads[..self.network.numbering.cell_nodes].iter().any(|head| head.is_nan());
        (0..self.managed.len()).filter(move |&period| self.heads_of(period).any(has_dry_cells))
    }
}
