//! Converges the heads of one time step.
//!
//! Which cells go dry depends on the path of the iteration, so we walk MODFLOW's path, Picard's, until no
//! cell is in danger. Newton's method then finishes in a few steps what would take Picard's dozens.

mod newton;
mod picard;

use super::Failure;
use super::boundary::set_specified_heads;
use super::equations::{Equations, Linearization};
use super::floating::Role;
use super::run::{Note, Solved};
use super::solver::{EXACT, Request, Solver};
use super::step::Setting;
use super::vectors::add_scaled;

/// The error left in the heads, as a fraction of the largest.
const CLOSURE: f64 = 1e-11;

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
        let heads = self.starting_heads();
        if self.setting.mesh.water_table.is_empty()
            && let Some(solution) = self.newton_from(guess.take(), &heads)?
        {
            return self.finish(solution, Vec::new());
        }
        self.picard(heads, guess)
    }

    fn starting_heads(&self) -> Vec<f64> {
        let mut heads = self.setting.previous.to_vec();
        set_specified_heads(self.setting, &mut heads);
        heads
    }

    fn unbalanced(&self) -> Option<usize> {
        self.equations.floating.iter().find(|part| !part.is_balanced).map(|part| part.nodes[0])
    }

    fn correction(&mut self, tolerance: f64) -> Result<Vec<f64>, Failure> {
        let mut change = self.equations.residual.clone();
        let request = Request { block: &mut change, width: 1, transposed: false, tolerance };
        let solved = self.solver.solve(self.equations, self.setting.step, request);
        solved.map(|()| change).map_err(|error| self.setting.failure(error))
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
