//! Converges the heads of one time step.
//!
//! Which cells go dry depends on the path of the iteration, so we walk MODFLOW's path, Picard's, until no
//! cell is in danger. Newton's method then finishes in a few steps what would take Picard's dozens.

mod balance;
mod drift;
mod newton;
mod picard;

use super::Failure;
use super::equations::{Equations, Linearization};
use super::floating::{Floating, Role};
use super::run::{Note, Solved};
use super::solver::{EXACT, LinearSolver, Request};
use super::step::Setting;
use super::vectors::{add_scaled, largest};

/// The error left in the heads, as a fraction of the largest.
const CLOSURE: f64 = 1e-11;
/// A linear solve is repeated if it moved a head by this many times the largest: rounding went with the move.
const FAR_START: f64 = 1e3;
const MOST_REFINEMENTS: usize = 3;
/// How often one iteration starts again because a package caught an unknown.
const MOST_CATCHES: usize = 12;

pub struct Iteration<'a> {
    pub setting: Setting<'a>,
    pub solver: &'a mut LinearSolver,
    pub equations: &'a mut Equations,
    pub accepted_discrepancy: f64,
    /// Called at every iteration, to let the run be cancelled.
    pub poll: &'a mut dyn FnMut() -> Result<(), Failure>,
}

impl Iteration<'_> {
    pub fn solve_linear(&mut self) -> Result<Solved, Failure> {
        (self.poll)()?;
        let mut heads = self.starting_heads();
        let mut notes = Vec::new();
        self.assemble_dropping(&mut heads, &mut notes, |_| true);
        if let Some(node) = self.unbalanced() {
            return Err(self.setting.no_boundary(node));
        }
        for _ in 0..=MOST_REFINEMENTS {
            let change = self.correction(EXACT)?;
            add_scaled(&mut heads, 1.0, &change);
            if largest(&change).1 * CLOSURE <= FAR_START * closure(&heads) {
                break;
            }
            self.equations.assemble(self.setting.at(&heads), self.plain());
        }
        self.finish(heads, notes, false)
    }

    pub fn solve_nonlinear(&mut self, mut guess: Option<Vec<f64>>) -> Result<Solved, Failure> {
        let mut switched: Vec<(usize, f64)> = Vec::new();
        loop {
            let mut heads = self.starting_heads();
            switched.iter().for_each(|&(node, head)| heads[node] = head);
            let (solved, count) = (self.converge(heads, guess.take())?, switched.len());
            let at = self.setting.at(solved.heads.as_deref().unwrap_or_default());
            for member in &at.network.packages {
                member.package.switch(at, count == 0, &mut |node, head| switched.push((node, head)));
            }
            if switched.len() == count {
                return Ok(solved);
            }
        }
    }

    /// Moves the unknowns that packages catch on the way of `change`. Returns whether there were any.
    fn catch_on_bends(&self, heads: &mut [f64], change: &[f64]) -> bool {
        let (at, mut caught) = (self.setting.at(heads), Vec::new());
        for member in &at.network.packages {
            member.package.catch(at, change, &mut |node, head| caught.push((node, head)));
        }
        caught.iter().for_each(|&(node, head)| heads[node] = head);
        !caught.is_empty()
    }

    fn converge(&mut self, heads: Vec<f64>, mut guess: Option<Vec<f64>>) -> Result<Solved, Failure> {
        if self.setting.network.water_table.is_empty()
            && let Some(solution) = self.newton_from(guess.take(), &heads)?
            && !self.equations.floating.iter().any(|part| part.nodes.len() == 1)
        {
            return self.finish(solution, Vec::new(), true);
        }
        self.picard(heads, guess)
    }

    /// Picard's equations leave out the slopes by distant heads, which a linear model's one solve needs.
    fn plain(&self) -> Linearization {
        if self.setting.network.is_linear { Linearization::Newton } else { Linearization::Picard }
    }

    fn starting_heads(&self) -> Vec<f64> {
        let mut heads = self.setting.previous.to_vec();
        for member in &self.setting.network.packages {
            member.package.start_step(self.setting, &mut heads);
        }
        heads
    }

    /// Assembles Picard's equations without the cells that have neither a wet neighbour nor a boundary, as
    /// MODFLOW's PCG drops them. Returns whether there were any.
    fn assemble_dropping(
        &mut self,
        heads: &mut [f64],
        notes: &mut Vec<Note>,
        may_drop: impl Fn(&Floating) -> bool,
    ) -> bool {
        self.equations.assemble(self.setting.at(heads), self.plain());
        let lone = self.equations.floating.iter().filter(|part| part.nodes.len() == 1 && may_drop(part));
        let mut dropped: Vec<usize> = lone.map(|part| part.nodes[0]).collect();
        if dropped.is_empty() || !self.has_boundary() {
            return false;
        }
        dropped.iter().for_each(|&node| heads[node] = f64::NAN);
        // In a water table it is one more dry cell.
        dropped.retain(|&node| self.setting.network.drying_head(node).is_none());
        notes.extend(dropped.first().map(|&node| Note::Isolated(node)));
        self.equations.assemble(self.setting.at(heads), self.plain());
        true
    }

    fn has_boundary(&self) -> bool {
        self.equations.roles.iter().any(|role| matches!(role, Role::Anchored | Role::Constant))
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

    /// `is_assembled`: the equations are those at `heads`.
    fn finish(
        &mut self,
        heads: Vec<f64>,
        mut notes: Vec<Note>,
        is_assembled: bool,
    ) -> Result<Solved, Failure> {
        if let Some(part) = self.equations.floating.first() {
            if !self.has_boundary() {
                return Err(self.setting.no_boundary(part.nodes[0]));
            }
            notes.push(Note::Floating(part.nodes[0]));
        }
        let solved = Solved::new(notes);
        if !(is_assembled && self.is_plainly_balanced()) {
            self.check_balance(&solved, &heads)?;
        }
        Ok(solved.with(heads))
    }
}

fn closure(heads: &[f64]) -> f64 {
    CLOSURE * heads.iter().fold(1.0, |most, head| head.abs().max(most))
}
