//! Converges the heads of one time step.
//!
//! Which cells go dry depends on the path of the iteration, so we walk MODFLOW's path, Picard's, until no
//! cell is in danger. Newton's method then finishes in a few steps what would take Picard's dozens.

use std::mem;

use super::boundary::set_specified_heads;
use super::equations::{Equations, Linearization};
use super::floating::Role;
use super::run::{Note, Solved};
use super::solver::{EXACT, Request, Solver};
use super::step::Setting;
use super::vectors::{add_scaled, largest, norm};
use super::wetting::Wetting;
use super::{Failure, budget};

/// The error left in the heads, as a fraction of the largest.
const CLOSURE: f64 = 1e-11;
const MOST_NEWTON_STEPS: usize = 25;
/// A boundary that switches on or off may raise the residual, so the first steps are taken whole.
const TRUSTED_NEWTON_STEPS: usize = 5;
const MOST_HALVINGS: usize = 6;
const MOST_PICARD_STEPS: usize = 3000;
/// Counted from the last cell that converted: when to damp oscillations, and when to give up.
const DAMP_AFTER: usize = 15;
const GIVE_UP_AFTER: usize = 200;
/// A part with no boundary moves twice as far at each iteration, in search of one, up to this distance.
const FARTHEST_DRIFT: f64 = 1e6;

pub struct Iteration<'a> {
    pub setting: Setting<'a>,
    pub solver: &'a mut Solver,
    pub equations: &'a mut Equations,
    pub accepted_discrepancy: f64,
    /// Called at every iteration, to let the run be cancelled.
    pub poll: &'a mut dyn FnMut() -> Result<(), Failure>,
}

impl Iteration<'_> {
    pub fn solve_linear(&mut self) -> Result<Solved, Failure> {
        (self.poll)()?;
        let mut heads = self.starting_heads();
        self.equations.assemble(self.setting.at(&heads), Linearization::Picard, 1.0);
        if let Some(node) = self.unbalanced() {
            return Err(self.setting.no_boundary(node));
        }
        let change = self.correction(EXACT)?;
        add_scaled(&mut heads, 1.0, &change);
        self.finish(heads, Vec::new())
    }

    pub fn solve_nonlinear(&mut self, mut guess: Option<Vec<f64>>) -> Result<Solved, Failure> {
        let mut heads = self.starting_heads();
        if self.setting.mesh.water_table.is_empty()
            && let Some(solution) = self.newton_from(guess.take(), &heads)?
        {
            return self.finish(solution, Vec::new());
        }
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

    fn starting_heads(&self) -> Vec<f64> {
        let mut heads = self.setting.previous.to_vec();
        set_specified_heads(self.setting, &mut heads);
        heads
    }

    fn unbalanced(&self) -> Option<usize> {
        self.equations.floating.iter().find(|part| !part.is_balanced).map(|part| part.nodes[0])
    }

    /// Returns whether a cell was dropped because all around it are dry, as MODFLOW's PCG drops it.
    fn assemble_picard(&mut self, heads: &mut [f64], drift: &mut f64) -> Result<bool, Failure> {
        (self.poll)()?;
        self.equations.assemble(self.setting.at(heads), Linearization::Picard, *drift);
        let water_table = &self.setting.mesh.water_table;
        let mut has_dropped = false;
        for part in self.equations.floating.iter().filter(|part| !part.is_balanced) {
            if let [node] = part.nodes[..]
                && *drift > 1e3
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

    fn correction(&mut self, tolerance: f64) -> Result<Vec<f64>, Failure> {
        let mut change = self.equations.residual.clone();
        let request = Request { block: &mut change, width: 1, transposed: false, tolerance };
        let solved = self.solver.solve(self.equations, self.setting.step, request);
        solved.map(|()| change).map_err(|error| self.setting.failure(error))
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

    /// Tries from `guess`, given the constant heads and dry cells of `heads`, and then from `heads`.
    fn newton_from(&mut self, guess: Option<Vec<f64>>, heads: &[f64]) -> Result<Option<Vec<f64>>, Failure> {
        let at = self.setting.at(heads);
        let dries_alike = |guess: &Vec<f64>| guess.iter().zip(heads).all(|(a, b)| a.is_nan() == b.is_nan());
        if let Some(mut guess) = guess.filter(dries_alike) {
            (0..heads.len()).filter(|&node| at.is_constant(node)).for_each(|node| guess[node] = heads[node]);
            // The level of a floating part would be the guess's.
            if let Some(solution) = self.newton(guess)?.filter(|_| self.equations.floating.is_empty()) {
                return Ok(Some(solution));
            }
        }
        self.newton(heads.to_vec())
    }

    /// None if it does not converge with the same cells wet.
    fn newton(&mut self, mut heads: Vec<f64>) -> Result<Option<Vec<f64>>, Failure> {
        let Some(mut imbalance) = self.assemble_newton(&heads) else { return Ok(None) };
        let (closure, mut trial) = (closure(&heads), heads.clone());
        for number in 0..MOST_NEWTON_STEPS {
            (self.poll)()?;
            let change = match self.correction(1e-4) {
                Err(Failure::NoBoundary { .. } | Failure::NotConverged { .. }) => return Ok(None),
                other => other?,
            };
            let size = largest(&change).1;
            let must_fall = number >= TRUSTED_NEWTON_STEPS && size > closure;
            let taken = (0..=MOST_HALVINGS).find_map(|halvings| {
                trial.copy_from_slice(&heads);
                add_scaled(&mut trial, 0.5_f64.powi(halvings as i32), &change);
                let is_caught = number >= 2 && self.catch_on_ramps(&heads, &mut trial);
                let is_better = |&left: &f64| left < imbalance || !must_fall || is_caught;
                Some((halvings == 0 && !is_caught, self.assemble_newton(&trial).filter(is_better)?))
            });
            let Some((is_whole, left)) = taken.filter(|_| size.is_finite()) else { return Ok(None) };
            mem::swap(&mut heads, &mut trial);
            // The next change would be smaller than this one about as the residual is, or ten times that.
            if is_whole && (size <= closure || 10.0 * size * left <= closure * imbalance) {
                return Ok(Some(heads));
            }
            imbalance = left;
        }
        Ok(None)
    }

    /// Stops each head that would leap a ramp in its middle, where the solution may lie. Returns whether any did.
    fn catch_on_ramps(&self, heads: &[f64], trial: &mut [f64]) -> bool {
        let mesh = self.setting.mesh;
        let mut is_caught = false;
        for (link, law) in
            mesh.links[mesh.constant_conductances.len()..].iter().zip(&mesh.variable_conductances)
        {
            let ([upper, lower], Some([low, high])) = (link.map(|node| node as usize), law.ramp()) else {
                continue;
            };
            let (from, to) = (heads[lower], trial[lower]);
            if !heads[upper].is_nan() && from.min(to) <= low && from.max(to) >= high {
                (trial[lower], is_caught) = ((low + high) / 2.0, true);
            }
        }
        is_caught
    }

    /// The size of the residual. None if a cell is below its bottom or a part has lost its boundaries.
    fn assemble_newton(&mut self, heads: &[f64]) -> Option<f64> {
        if self.setting.mesh.water_table.iter().any(|&(node, bottom)| heads[node as usize] <= bottom) {
            return None;
        }
        self.equations.assemble(self.setting.at(heads), Linearization::Newton, 1.0);
        Some(norm(&self.equations.residual)).filter(|size| size.is_finite() && self.unbalanced().is_none())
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

    fn finish(&mut self, heads: Vec<f64>, mut notes: Vec<Note>) -> Result<Solved, Failure> {
        let Equations { floating, roles, .. } = &*self.equations;
        if let Some(part) = floating.first() {
            if !roles.iter().any(|role| matches!(role, Role::Anchored | Role::Constant)) {
                return Err(self.setting.no_boundary(part.nodes[0]));
            }
            notes.push(Note::Floating(part.nodes[0]));
        }
        Ok(Solved::new(heads, notes))
    }
}

fn closure(heads: &[f64]) -> f64 {
    CLOSURE * heads.iter().fold(1.0, |most, head| head.abs().max(most))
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
