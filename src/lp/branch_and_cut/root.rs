//! The root of the tree: its relaxation, strengthened by rounds of cuts.

use super::relaxation::Proof;
use super::tableau::Tableau;
use super::{NoBound, Search, cuts};

const MOST_ROUNDS: usize = 100;
/// Cuts have run their course once so many rounds gain less than this share of the gap, or of all their gain.
const STALLED_ROUNDS: usize = 5;
const LEAST_GAIN: f64 = 0.02;
/// The rounds before which a solution is looked for.
const GUESSING_ROUNDS: [usize; 2] = [0, 5];
/// After so many rounds the tableau is built anew, which rids it of rounding errors.
const FRESH_ROUNDS: usize = 10;

impl Search<'_, '_, '_> {
    pub fn relax_root(&mut self) -> Result<(Tableau, Proof), NoBound> {
        if !self.model.lower.iter().zip(&self.model.upper).all(|(lower, upper)| lower <= upper) {
            return Err(NoBound);
        }
        let mut root = Tableau::new(&self.model, std::iter::empty());
        let proof = self.relax(&mut root);
        if !proof.is_final {
            return Err(NoBound);
        }
        self.ledger.raise_bound(proof.bound * self.model.cost_unit);
        Ok((root, proof))
    }

    pub fn strengthen(&mut self, root: &mut Tableau, mut proof: Proof) -> Proof {
        let mut bounds = Vec::new();
        for round in 0..MOST_ROUNDS {
            if proof.bound < self.cutoff() && GUESSING_ROUNDS.contains(&round) {
                self.guess_from_relaxation(root);
            }
            if proof.bound >= self.cutoff() {
                break;
            }
            self.fix_by_penalties(root, &proof);
            cuts::forget_slack_cuts(&mut self.model, root);
            bounds.push(proof.bound);
            let least_gain = LEAST_GAIN * (self.cutoff() - proof.bound).min(proof.bound - bounds[0]);
            let has_stalled =
                round >= STALLED_ROUNDS && proof.bound - bounds[round - STALLED_ROUNDS] <= least_gain;
            if has_stalled || !self.ledger.go_on() || !cuts::separate(&mut self.model, root) {
                break;
            }
            if (round + 1).is_multiple_of(FRESH_ROUNDS) {
                *root = root.afresh(&self.model);
            }
            proof = self.relax(root);
            if !proof.is_final {
                // The cuts are more than the tableau's digits can bear.
                self.model.retain_cuts(|_| false);
                *root = root.afresh(&self.model);
                return self.relax(root);
            }
            self.ledger.raise_bound(proof.bound * self.model.cost_unit);
        }
        proof
    }
}
