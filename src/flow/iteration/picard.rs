//! MODFLOW's own iteration, in which cells dry and rewet.

use super::{Iteration, closure};
use crate::flow::equations::Linearization;
use crate::flow::run::{Note, Solved};
use crate::flow::vectors::{add_scaled, largest};
use crate::flow::wetting::Wetting;
use crate::flow::{Failure, budget};

const MOST_PICARD_STEPS: usize = 3000;
/// Counted from the last cell that converted: when to damp oscillations, and when to give up.
const DAMP_AFTER: usize = 15;
const GIVE_UP_AFTER: usize = 200;
/// A part with no boundary moves twice as far at each iteration, in search of one, up to this distance.
const FARTHEST_DRIFT: f64 = 1e6;

impl Iteration<'_> {
    /// Hands over to Newton's method whenever no cell is in danger.
    pub(super) fn picard(
        &mut self,
        mut heads: Vec<f64>,
        mut guess: Option<Vec<f64>>,
    ) -> Result<Solved, Failure> {
        let mut wetting = Wetting::new(self.setting);
        let mut damping = Damping::default();
        let (mut quiet, mut next_newton, mut drift, mut worst) = (0, 0, 1.0, (0, f64::INFINITY));
        for iteration in 1..=MOST_PICARD_STEPS {
            if wetting.convert(&mut heads, iteration)? | self.assemble_picard(&mut heads, &mut drift)? {
                (quiet, next_newton, damping) = (0, 0, Damping::default());
            }
            let mut change = self.picard_correction(&heads, iteration == 1)?;
            worst = largest(&change);
            if quiet >= DAMP_AFTER {
                damping.apply(&mut change);
            }
            add_scaled(&mut heads, 1.0, &change);
            quiet += 1;
            let is_calm = drift == 1.0 && self.is_safe(&heads, &change) && wetting.is_settled(&heads);
            let mut is_converged = is_calm && worst.1 <= closure(&heads) / 100.0;
            if is_calm && (is_converged || quiet >= next_newton) {
                match self.newton_from(guess.take(), &heads)? {
                    Some(solution) if self.is_near(&heads, &solution) => {
                        (heads, is_converged) = (solution, true)
                    }
                    Some(solution) => guess = Some(solution),
                    None => next_newton = 2 * quiet + 2,
                }
            }
            if is_converged && wetting.is_settled(&heads) {
                let notes = wetting.held_dry(&heads).map(Note::HeldDry).into_iter().collect();
                return self.finish(heads, notes);
            }
            if quiet > GIVE_UP_AFTER || worst.1.is_infinite() {
                break;
            }
        }
        wetting.dry(&mut heads)?;
        self.accept_or_fail(heads, worst)
    }

    /// Returns whether a cell was dropped because all around it are dry, as MODFLOW's PCG drops it.
    fn assemble_picard(&mut self, heads: &mut [f64], drift: &mut f64) -> Result<bool, Failure> {
        (self.poll)()?;
        self.equations.assemble(self.setting.at(heads), Linearization::Picard, *drift);
        let water_table = &self.setting.mesh.water_table;
        // A lone cell first searches for a boundary of its own, unless its rise would wet its neighbours.
        let may_drop = *drift > FARTHEST_DRIFT || self.setting.mesh.model.aquifer.rewetting.is_some();
        let mut has_dropped = false;
        for part in self.equations.floating.iter().filter(|part| !part.is_balanced) {
            if let [node] = part.nodes[..]
                && may_drop
                && water_table.binary_search_by_key(&(node as u32), |entry| entry.0).is_ok()
            {
                (heads[node], has_dropped) = (f64::NAN, true);
            }
        }
        if has_dropped {
            *drift = 1.0;
            return self.assemble_picard(heads, drift).map(|_| true);
        }
        match self.unbalanced() {
            Some(node) if *drift > FARTHEST_DRIFT => return Err(self.setting.no_boundary(node)),
            Some(_) => *drift *= 2.0,
            None => *drift = 1.0,
        }
        Ok(false)
    }

    /// Accurate wherever it could decide whether a cell converts.
    fn picard_correction(&mut self, heads: &[f64], is_first: bool) -> Result<Vec<f64>, Failure> {
        if is_first && self.setting.mesh.model.aquifer.rewetting.is_none() {
            let change = self.correction(1e-2)?;
            if self.is_safe(heads, &change.iter().map(|change| 1.5 * change).collect::<Vec<_>>()) {
                return Ok(change);
            }
        }
        self.correction(1e-7)
    }

    /// Whether `change` is small beside every saturated thickness.
    fn is_safe(&self, heads: &[f64], change: &[f64]) -> bool {
        let is_in_danger =
            |&(node, bottom): &(u32, f64)| 2.0 * change[node as usize].abs() > heads[node as usize] - bottom;
        !self.setting.mesh.water_table.iter().any(is_in_danger)
    }

    /// Whether Picard's iterates can get from `heads` to `solution` without touching a bottom.
    fn is_near(&self, heads: &[f64], solution: &[f64]) -> bool {
        let gap: Vec<f64> = heads.iter().zip(solution).map(|(head, solved)| head - solved).collect();
        self.is_safe(solution, &gap)
    }

    /// An unconverged step stands if the deck's own closure, or its limit on the discrepancy, would pass it.
    fn accept_or_fail(&mut self, heads: Vec<f64>, (node, change): (usize, f64)) -> Result<Solved, Failure> {
        let discrepancy = budget::discrepancy(self.setting.at(&heads)).abs();
        let is_accepted = change <= self.setting.mesh.model.head_closure
            || self.accepted_discrepancy < 0.0
            || discrepancy < self.accepted_discrepancy;
        if !(is_accepted && change.is_finite() && discrepancy.is_finite()) {
            return Err(self.setting.not_converged(node));
        }
        self.finish(heads, vec![Note::Unconverged { node, change, discrepancy }])
    }
}

/// Shortens the steps of each head that keeps turning back.
#[derive(Default)]
struct Damping {
    /// For each node, the fraction of its change that is taken, and its last change.
    history: Vec<(f64, f64)>,
}

impl Damping {
    fn apply(&mut self, changes: &mut [f64]) {
        self.history.resize(changes.len(), (1.0, 0.0));
        for ((weight, last), change) in self.history.iter_mut().zip(changes) {
            *weight = if *last * *change < 0.0 { 0.6 * *weight } else { (1.2 * *weight).min(1.0) };
            *last = *change;
            *change *= *weight;
        }
    }
}
