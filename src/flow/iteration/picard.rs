//! MODFLOW's own iteration, in which cells dry and rewet.

use super::drift::Drift;
use super::{Iteration, MOST_CATCHES, closure};
use crate::flow::equations::Linearization;
use crate::flow::floating::Floating;
use crate::flow::run::{Note, Solved};
use crate::flow::vectors::{add_scaled, largest};
use crate::flow::wetting::Wetting;
use crate::flow::{Failure, budget};
use crate::model::Damping;

const MOST_PICARD_STEPS: usize = 3000;
/// Counted from the last cell that converted: when to damp oscillations, and when to give up.
const DAMP_AFTER: usize = 15;
const GIVE_UP_AFTER: usize = 200;

impl Iteration<'_> {
    /// Hands over to Newton's method whenever no cell is in danger.
    pub(super) fn picard(
        &mut self,
        mut heads: Vec<f64>,
        mut guess: Option<Vec<f64>>,
    ) -> Result<Solved, Failure> {
        let mut wetting = Wetting::new(self.setting);
        let (mut oscillations, mut drift, mut notes) =
            (Oscillations::default(), Drift::default(), Vec::new());
        let (mut quiet, mut next_newton, mut worst) = (0, 0, (0, f64::INFINITY));
        // A cell whose last film of water keeps swelling and shrinking.
        let mut film = None;
        let Damping { steady, transient } = self.setting.network.damping;
        let share = if self.setting.step.steady { steady } else { transient };
        let [patience, most_steps] =
            [GIVE_UP_AFTER, MOST_PICARD_STEPS].map(|count| (count as f64 / share) as usize);
        for iteration in 1..=most_steps {
            if wetting.convert(&mut heads, iteration)?
                | self.assemble_picard(&mut heads, &mut notes, &drift)?
            {
                (quiet, next_newton, oscillations, film) = (0, 0, Oscillations::default(), None);
            }
            let mut change = self.picard_correction(&heads, iteration == 1)?;
            for _ in 0..MOST_CATCHES {
                if !self.catch_on_bends(&mut heads, &change) {
                    break;
                }
                self.equations.assemble(self.setting.at(&heads), Linearization::Picard);
                change = self.picard_correction(&heads, false)?;
            }
            worst = largest(&change);
            if quiet > patience / 2 {
                film = self.in_danger(&heads, &change).or(film);
            }
            if quiet >= DAMP_AFTER {
                oscillations.damp(&mut change);
            }
            drift.apply(&self.equations.floating, self.setting.network, &heads, &mut change);
            add_scaled(&mut heads, if drift.is_still() { share } else { 1.0 }, &change);
            quiet += 1;
            let is_calm = drift.is_still() && self.is_safe(&heads, &change) && wetting.is_settled(&heads);
            let mut is_converged = is_calm && worst.1 <= closure(&heads) / 100.0;
            let mut is_assembled = false;
            if is_calm && (is_converged || quiet >= next_newton) {
                match self.newton_from(guess.take(), &heads)? {
                    Some(solution) if self.is_near(&heads, &solution) => {
                        (heads, is_converged, is_assembled) = (solution, true, true)
                    }
                    Some(solution) => guess = Some(solution),
                    None => next_newton = 2 * quiet + 2,
                }
            }
            if is_converged && wetting.is_settled(&heads) {
                notes.extend(wetting.held_dry(&heads).map(Note::HeldDry));
                return self.finish(heads, notes, is_assembled);
            }
            if quiet > patience || worst.1.is_infinite() {
                let Some(place) = film.take().filter(|_| worst.1.is_finite()) else { break };
                wetting.hold_dry(place, &mut heads);
                (quiet, next_newton, oscillations) = (0, 0, Oscillations::default());
            }
        }
        wetting.dry(&mut heads)?;
        self.accept_or_fail(heads, notes, worst)
    }

    /// Returns whether a cell was dropped.
    fn assemble_picard(
        &mut self,
        heads: &mut [f64],
        notes: &mut Vec<Note>,
        drift: &Drift,
    ) -> Result<bool, Failure> {
        (self.poll)()?;
        // A lone cell first searches for a boundary of its own, unless its rise would wet its neighbours.
        let may_rewet = !self.setting.network.rewettable.is_empty();
        let may_drop = |part: &Floating| part.is_balanced || may_rewet || drift.has_given_up(part);
        let has_dropped = self.assemble_dropping(heads, notes, may_drop);
        match self.equations.floating.iter().find(|part| !part.is_balanced && drift.has_given_up(part)) {
            Some(part) => Err(self.setting.no_boundary(part.nodes[0])),
            None => Ok(has_dropped),
        }
    }

    /// Accurate wherever it could decide whether a cell converts.
    fn picard_correction(&mut self, heads: &[f64], is_first: bool) -> Result<Vec<f64>, Failure> {
        if is_first && self.setting.network.rewettable.is_empty() {
            let change = self.correction(1e-2)?;
            if self.is_safe(heads, &change.iter().map(|change| 1.5 * change).collect::<Vec<_>>()) {
                return Ok(change);
            }
        }
        self.correction(1e-7)
    }

    /// Whether `change` is small beside every saturated thickness.
    fn is_safe(&self, heads: &[f64], change: &[f64]) -> bool {
        self.in_danger(heads, change).is_none()
    }

    /// The place in the water table of the first cell for which it is not.
    fn in_danger(&self, heads: &[f64], change: &[f64]) -> Option<usize> {
        let is_in_danger =
            |&(node, bottom): &(u32, f64)| 2.0 * change[node as usize].abs() > heads[node as usize] - bottom;
        self.setting.network.water_table.iter().position(is_in_danger)
    }

    /// Whether Picard's iterates can get from `heads` to `solution` without touching a bottom.
    fn is_near(&self, heads: &[f64], solution: &[f64]) -> bool {
        let gap: Vec<f64> = heads.iter().zip(solution).map(|(head, solved)| head - solved).collect();
        self.is_safe(solution, &gap)
    }

    /// An unconverged step stands if the deck's own closure, or its limit on the discrepancy, would pass it,
    /// and its budget closes.
    fn accept_or_fail(
        &mut self,
        heads: Vec<f64>,
        mut notes: Vec<Note>,
        (node, change): (usize, f64),
    ) -> Result<Solved, Failure> {
        let discrepancy = budget::discrepancy(&budget::terms(self.setting.at(&heads))).abs();
        let is_accepted = change <= self.setting.network.head_closure
            || self.accepted_discrepancy < 0.0
            || discrepancy < self.accepted_discrepancy;
        if !(is_accepted && change.is_finite() && discrepancy.is_finite()) {
            return Err(self.setting.not_converged(node));
        }
        notes.push(Note::Unconverged { node, change, discrepancy });
        self.finish(heads, notes, false).map_err(|failure| match failure {
            Failure::Unbalanced { .. } => self.setting.not_converged(node),
            other => other,
        })
    }
}

/// Shortens the steps of each head that keeps turning back.
#[derive(Default)]
struct Oscillations {
    /// For each node, the fraction of its change that is taken, and its last change.
    history: Vec<(f64, f64)>,
}

impl Oscillations {
    fn damp(&mut self, changes: &mut [f64]) {
        self.history.resize(changes.len(), (1.0, 0.0));
        for ((weight, last), change) in self.history.iter_mut().zip(changes) {
            *weight = if *last * *change < 0.0 { 0.6 * *weight } else { (1.2 * *weight).min(1.0) };
            *last = *change;
            *change *= *weight;
        }
    }
}
