//! Good solutions early, from short searches of the parts of the tree where they are likely to be.

use super::Search;
use super::tableau::Tableau;
use super::tree::Tree;

/// The subproblems allowed to a search near the relaxation, and to one near the best solution.
const NEAR_RELAXATION: usize = 100;
const NEAR_BEST: usize = 500;

/// Guesses take up to half of the work, and less the less often they succeed.
#[derive(Default)]
pub struct Schedule {
    guesses: usize,
    successes: usize,
    next_due: usize,
}

impl Search<'_, '_, '_> {
    /// One dive, and then a search among the binary columns that the relaxation leaves in doubt (RENS).
    pub fn guess_from_relaxation(&mut self, root: &Tableau) {
        self.search_part(root, &[], 0);
        let values = self.model.binaries.iter().map(|&binary| root.values[binary]);
        let fixed: Vec<_> =
            values.map(|value| (value.min(1.0 - value) < 1e-6).then_some(value > 0.5)).collect();
        self.search_part(root, &fixed, NEAR_RELAXATION);
    }

    /// Searches among the binary columns on which the best solution and a recent relaxation differ (RINS).
    pub fn guess_if_due(&mut self, tree: &Tree) {
        let Some(best) = self.ledger.best.as_ref().filter(|_| self.work >= self.schedule.next_due) else {
            return;
        };
        let agreed =
            |(&choice, value): (&bool, &f64)| ((value - f64::from(choice)).abs() < 1e-6).then_some(choice);
        let fixed: Vec<_> = best.basis.choices.iter().zip(&tree.guide).map(agreed).collect();
        let (work, cutoff) = (self.work, self.cutoff());
        self.search_part(&tree.root, &fixed, NEAR_BEST);
        let has_succeeded = self.cutoff() < cutoff;
        let Schedule { guesses, successes, next_due } = &mut self.schedule;
        (*guesses, *successes) = (*guesses + 1, *successes + usize::from(has_succeeded));
        *next_due = self.work + (self.work - work + 1) * (*guesses + 1) / (*successes + 1);
    }

    /// Searches with some binary columns fixed, to the end of the dive that passes `most` subproblems.
    fn search_part(&mut self, root: &Tableau, fixed: &[Option<bool>], most: usize) {
        if root.cost >= self.cutoff() {
            return;
        }
        let (mut tree, last) = (Tree::new(root.with_fixed(&self.model, fixed), root.cost), self.work + most);
        self.is_guessing = true;
        while self.ledger.go_on() && self.advance(&mut tree) && (tree.is_diving || self.work < last) {}
        self.is_guessing = false;
    }
}
