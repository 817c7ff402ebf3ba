//! What is done with one subproblem: it is bounded, its columns are fixed, and it is closed or split.

use super::Search;
use super::branching::Choice;
use super::relaxation::Proof;
use super::tableau::Tableau;
use crate::lp::pseudocosts::Branch;
use crate::lp::settling::settle;
use crate::lp::{Basis, Status, Verdict};

/// A binary column this near to 0 or 1 is whole.
const WHOLE: f64 = 1e-7;

pub struct Finding {
    pub bound: f64,
    pub verdict: Verdict,
    /// Toward 0 and toward 1, if it is split.
    pub branches: Option<[Branch; 2]>,
}

impl Search<'_, '_, '_> {
    /// `branch` led here from a parent whose bound was `bound`.
    pub fn explore(&mut self, tableau: &mut Tableau, mut branch: Option<Branch>, mut bound: f64) -> Finding {
        loop {
            let proof = self.relax(tableau);
            let rise = proof.bound.min(self.cutoff()) - bound;
            if let Some(branch) = branch.take().filter(|_| rise.is_finite()) {
                self.pseudocosts.record(branch, rise);
            }
            bound = bound.max(proof.bound);
            if self.closes(bound) {
                let verdict = if bound.is_finite() { Verdict::Bounded } else { Verdict::Infeasible };
                return Finding { bound, verdict, branches: None };
            }
            self.fix_by_penalties(tableau, &proof);
            let fractions = if proof.is_final { self.fractions(tableau) } else { Vec::new() };
            if fractions.is_empty() {
                return self.conclude(tableau, bound);
            }
            match self.choose(tableau, &fractions) {
                Choice::Split(branches) => {
                    return Finding { bound, verdict: Verdict::Branched, branches: Some(branches) };
                }
                Choice::Only(branch) => self.take(tableau, branch),
            }
        }
    }

    /// Solves a relaxation: from the start again, if the tableau has drifted from what can be proved.
    pub fn relax(&mut self, tableau: &mut Tableau) -> Proof {
        let (model, cutoff) = (&self.model, self.cutoff());
        let most_pivots = self.max_pivots.min(1000 + 10 * tableau.slots.len());
        let mut attempt = |tableau: &mut Tableau, early_end: f64| {
            let ending = tableau.solve(model, early_end, &mut self.simplex.pivots, most_pivots);
            let proof = tableau.prove(model, &ending, cutoff);
            tableau.cost = proof.bound;
            proof
        };
        let proof = attempt(tableau, cutoff + 1e-10 * cutoff.abs());
        if proof.is_final {
            return proof;
        }
        *tableau = tableau.afresh(model);
        attempt(tableau, f64::INFINITY)
    }

    /// Fixes each binary column whose other value would cost too much.
    pub fn fix_by_penalties(&mut self, tableau: &mut Tableau, proof: &Proof) {
        let (cutoff, mut least) = (self.cutoff(), f64::INFINITY);
        for &binary in &self.model.binaries {
            let penalty = proof.penalties[binary];
            if proof.bound + penalty.abs() >= cutoff && tableau.is_free(binary) {
                tableau.fix(&self.model, binary, penalty < 0.0);
                least = least.min(proof.bound + penalty.abs());
            }
        }
        self.closes(least);
    }

    /// The free binary columns that are not whole, or that are 0 while a column that they switch is not.
    fn fractions(&self, tableau: &Tableau) -> Vec<(usize, f64)> {
        let fraction = |&binary: &usize| {
            let (value, members) = (tableau.values[binary], &self.model.members[binary]);
            let leaks =
                || self.model.has_loose_ties && members.iter().any(|&member| tableau.point[member] > WHOLE);
            let is_split = value < 1.0 - WHOLE && tableau.is_free(binary) && (value > WHOLE || leaks());
            is_split.then_some((binary, value.max(WHOLE)))
        };
        self.model.binaries.iter().filter_map(fraction).collect()
    }

    /// Settles a choice of the binary columns, and tells whether it is the best so far.
    pub fn offer(&mut self, choices: &[bool]) -> Result<bool, Status> {
        match settle(self.simplex, &self.switches, choices) {
            Ok(optimum) => Ok(self.ledger.offer(optimum)),
            Err(Status::Infeasible) => Ok(false),
            Err(status) => Err(status),
        }
    }

    /// For a subproblem whose binary columns look whole, or whose tableau cannot be trusted.
    fn conclude(&mut self, tableau: &Tableau, bound: f64) -> Finding {
        let choice = |&binary: &usize| tableau.choice(binary).unwrap_or(tableau.values[binary] > 0.5);
        let offered = self.offer(&self.model.binaries.iter().map(choice).collect::<Vec<_>>());
        let verdict = if offered == Ok(true) { Verdict::NewBest } else { Verdict::Bounded };
        let closed = Finding { bound, verdict, branches: None };
        if self.closes(bound) || self.is_guessing {
            return closed;
        }
        match offered.and_then(|_| self.split_by_simplex(tableau, bound)) {
            Ok(split) => split.unwrap_or(closed),
            Err(status) => {
                self.ledger.discard(bound * self.model.cost_unit);
                self.ledger.stop(status);
                closed
            }
        }
    }

    /// Solves the relaxation on the program as given. None if nothing is left to gain by a split.
    fn split_by_simplex(&mut self, tableau: &Tableau, bound: f64) -> Result<Option<Finding>, Status> {
        let free: Vec<usize> =
            self.model.binaries.iter().copied().filter(|&binary| tableau.is_free(binary)).collect();
        if free.is_empty() {
            return Ok(None);
        }
        self.switches.fix(self.simplex, tableau.choices(&self.model));
        self.simplex.load(&Basis::of_slacks(self.simplex.program));
        let cost = match self.simplex.solve() {
            Status::Optimal => (self.simplex.cost() + self.simplex.cost_rounding()) / self.model.cost_unit,
            Status::Infeasible => f64::INFINITY,
            status => return Err(status),
        };
        let values = free.iter().map(|&binary| (binary, self.switches.value(self.simplex, binary)));
        let branches =
            values.max_by(|a, b| a.1.min(1.0 - a.1).total_cmp(&b.1.min(1.0 - b.1))).map(Branch::both);
        Ok((!self.closes(cost)).then_some(Finding {
            bound: bound.max(cost),
            verdict: Verdict::Branched,
            branches,
        }))
    }
}
