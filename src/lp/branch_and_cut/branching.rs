//! Reliability branching: pseudocosts where they have been seen often enough, and trials where not.

use super::Search;
use super::dual::Ending;
use super::tableau::Tableau;
use crate::lp::pseudocosts::Branch;
use crate::ordered::Ordered;

/// A branch that has been seen so often is not tried again.
const RELIABLE: usize = 2;
/// The choice is made once so many columns in a row have been no better.
const MOST_FRUITLESS: usize = 8;
const TRIAL_PIVOTS: usize = 12;

pub enum Choice {
    /// Toward 0 and toward 1.
    Split([Branch; 2]),
    /// The other branch was shown to hold nothing of use.
    Only(Branch),
}

impl Search<'_, '_, '_> {
    /// `fractions` are binary columns with their values; there must be one.
    pub fn choose(&mut self, tableau: &Tableau, fractions: &[(usize, f64)]) -> Choice {
        let mut candidates: Vec<(f64, [Branch; 2])> = (fractions.iter().copied().map(Branch::both))
            .map(|branches| (merit(branches.map(|branch| self.pseudocosts.estimate(branch))), branches))
            .collect();
        candidates.order_by(|a, b| b.0.total_cmp(&a.0));
        if self.is_guessing || candidates.len() == 1 {
            return Choice::Split(candidates[0].1);
        }
        let (mut best, mut fruitless) = ((f64::NEG_INFINITY, candidates[0].1), 0);
        for (mut value, branches) in candidates {
            if branches.iter().any(|&branch| self.pseudocosts.count(branch) < RELIABLE) {
                let mut rises = [0.0; 2];
                for side in 0..2 {
                    let Some(rise) = self.try_branch(tableau, branches[side]) else {
                        return Choice::Only(branches[1 - side]);
                    };
                    rises[side] = rise;
                }
                value = merit(rises);
            }
            if value > best.0 {
                (best, fruitless) = ((value, branches), 0);
            } else {
                fruitless += 1;
            }
            if fruitless >= MOST_FRUITLESS {
                break;
            }
        }
        Choice::Split(best.1)
    }

    /// Fixes a branch's column, and those that rank with it.
    pub fn take(&self, tableau: &mut Tableau, Branch { column, value, .. }: Branch) {
        tableau.fix(&self.model, column, value);
        for follower in self.ranking.followers(column, value) {
            if tableau.is_free(follower) {
                tableau.fix(&self.model, follower, value);
            }
        }
    }

    /// How much a branch raises the cost within a few pivots. None if it is closed.
    fn try_branch(&mut self, tableau: &Tableau, branch: Branch) -> Option<f64> {
        let (mut trial, cutoff) = (tableau.clone(), self.cutoff());
        self.take(&mut trial, branch);
        let ending = trial.solve(&self.model, cutoff, &mut self.simplex.pivots, TRIAL_PIVOTS);
        let is_infeasible = matches!(ending, Ending::Infeasible { .. });
        let rise = if is_infeasible { cutoff } else { trial.cost.min(cutoff) } - tableau.cost;
        if rise.is_finite() {
            self.pseudocosts.record(branch, rise);
        }
        let may_close = is_infeasible || matches!(ending, Ending::Costly);
        if may_close && self.closes(trial.prove(&self.model, &ending, cutoff).bound) {
            None
        } else {
            Some(rise)
        }
    }
}

fn merit([down, up]: [f64; 2]) -> f64 {
    down.max(1e-7) * up.max(1e-7)
}
