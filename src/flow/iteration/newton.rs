//! Newton's method, with the wet and dry cells as they are.

use std::mem;

use super::{Iteration, MOST_CATCHES, closure};
use crate::flow::Failure;
use crate::flow::equations::Linearization;
use crate::flow::vectors::{add_scaled, largest, norm};

const MOST_NEWTON_STEPS: usize = 25;
/// A boundary that switches on or off may raise the residual, so the first steps are taken whole.
const TRUSTED_NEWTON_STEPS: usize = 5;
const MOST_HALVINGS: usize = 6;

impl Iteration<'_> {
    /// Tries from `guess`, given the constant heads and dry cells of `heads`, and then from `heads`.
    pub(super) fn newton_from(
        &mut self,
        guess: Option<Vec<f64>>,
        heads: &[f64],
    ) -> Result<Option<Vec<f64>>, Failure> {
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
        let mut trial = heads.clone();
        for number in 0..MOST_NEWTON_STEPS {
            (self.poll)()?;
            let mut catches = 0..MOST_CATCHES;
            let change = loop {
                let change = match self.correction(1e-4) {
                    Err(Failure::NotConverged { .. }) => return Ok(None),
                    other => other?,
                };
                if catches.next().is_none() || !self.catch_on_bends(&mut heads, &change) {
                    break change;
                }
                let Some(left) = self.assemble_newton(&heads) else { return Ok(None) };
                imbalance = left;
            };
            let (size, closure) = (largest(&change).1, closure(&heads));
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
        let network = self.setting.network;
        let mut is_caught = false;
        let links = &network.links[network.constant_conductances.len()..];
        for (link, law) in links.iter().zip(&network.variable_conductances) {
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
        if self.setting.network.water_table.iter().any(|&(node, bottom)| heads[node as usize] <= bottom) {
            return None;
        }
        self.equations.assemble(self.setting.at(heads), Linearization::Newton);
        Some(norm(&self.equations.residual)).filter(|size| size.is_finite() && self.unbalanced().is_none())
    }
}
