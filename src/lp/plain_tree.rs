//! The textbook's branch and bound: it dives from the open subproblem with the best bound, and branches
//! by pseudocosts. Each subproblem is the program itself with some binary columns fixed.

use std::rc::Rc;

use super::ledger::{Ledger, Origin};
use super::pseudocosts::{Branch, Pseudocosts};
use super::queue::Queue;
use super::settling::settle;
use super::simplex::Simplex;
use super::switches::Switches;
use super::{Basis, Status, Verdict};

pub fn search(simplex: &mut Simplex, ledger: &mut Ledger) {
    let mut tree = Tree {
        switches: Switches::new(simplex),
        pseudocosts: Pseudocosts::new(simplex.program.columns.len()),
        rounding: simplex.cost_rounding(),
        simplex,
        ledger,
        open: Queue::default(),
        dive: None,
    };
    tree.explore(None);
    while let Some(subproblem) = tree.next() {
        tree.explore(Some(subproblem));
    }
}

struct Subproblem {
    parent: usize,
    branch: Branch,
    /// The columns fixed on the way from the root, with the branch's.
    fixed: Vec<(usize, bool)>,
    /// The parent's cost and basis.
    bound: f64,
    basis: Rc<Basis>,
}

struct Tree<'a, 'p, 'l> {
    simplex: &'a mut Simplex<'p>,
    ledger: &'a mut Ledger<'l>,
    switches: Switches,
    open: Queue<Subproblem>,
    /// A child of the last subproblem.
    dive: Option<Subproblem>,
    pseudocosts: Pseudocosts,
    /// See [`Simplex::cost_rounding`].
    rounding: f64,
}

impl Tree<'_, '_, '_> {
    fn next(&mut self) -> Option<Subproblem> {
        if self.ledger.is_stopped() {
            return None;
        }
        self.dive.take().or_else(|| {
            let subproblem = self.open.pop()?;
            self.simplex.load(&subproblem.basis);
            Some(subproblem)
        })
    }

    fn is_promising(&self, cost: f64) -> bool {
        cost < self.ledger.cutoff - self.rounding
    }

    fn explore(&mut self, subproblem: Option<Subproblem>) {
        let fixed = subproblem.as_ref().map_or(&[][..], |subproblem| &subproblem.fixed);
        self.switches.fix(self.simplex, fixed.iter().copied());
        let cost = match self.simplex.solve() {
            Status::Optimal => Some(self.simplex.cost()),
            Status::Infeasible => None,
            status => return self.ledger.stop(status),
        };
        if let (Some(step), Some(cost)) = (&subproblem, cost) {
            self.pseudocosts.record(step.branch, cost - step.bound);
        }
        let verdict = match cost {
            None => Verdict::Infeasible,
            Some(cost) if self.is_promising(cost) => match self.branch_or_keep(fixed, cost) {
                Ok(verdict) => verdict,
                Err(status) => return self.ledger.stop(status),
            },
            Some(cost) => {
                self.ledger.discard(cost + self.rounding);
                Verdict::Bounded
            }
        };
        if !self.is_promising(self.open.least()) {
            self.ledger.discard(self.open.least() + self.rounding);
            self.open = Queue::default();
        }
        self.ledger
            .raise_bound(self.dive.iter().fold(self.open.least(), |least, dive| least.min(dive.bound)));
        let origin = subproblem.map(|Subproblem { parent, branch, .. }| Origin {
            parent,
            column: branch.column,
            value: branch.value,
        });
        self.ledger.close(origin, cost, verdict);
    }

    fn branch_or_keep(&mut self, fixed: &[(usize, bool)], cost: f64) -> Result<Verdict, Status> {
        let basis = self.simplex.basis();
        let value = |&column: &usize| (column, self.switches.value(self.simplex, column));
        let values: Vec<(usize, f64)> = self.switches.binaries.iter().map(value).collect();
        let mut fractions: Vec<_> =
            values.iter().copied().filter(|&(_, value)| 0.0 < value && value < 1.0).collect();
        if fractions.len() > 1 && self.simplex.costs.iter().any(|&cost| cost != 0.0) {
            self.pseudocosts.probe(self.simplex, &fractions, &basis, cost);
        }
        if fractions.is_empty() {
            let choices: Vec<bool> = values.iter().map(|&(_, value)| value > 0.5).collect();
            let is_new_best = match settle(self.simplex, &self.switches, &choices) {
                Ok(optimum) => self.ledger.offer(optimum),
                Err(Status::Infeasible) => false,
                Err(status) => return Err(status),
            };
            // Only tolerances made the columns look whole, if the solution is not what was promised.
            let is_free =
                |&&(column, _): &&(usize, f64)| self.simplex.lower[column] < self.simplex.upper[column];
            fractions.extend(values.iter().find(is_free).filter(|_| self.is_promising(cost)));
            if fractions.is_empty() {
                self.ledger.discard((cost + self.rounding).max(self.ledger.cutoff));
                return Ok(if is_new_best { Verdict::NewBest } else { Verdict::Bounded });
            }
            self.simplex.load(&basis);
        }
        let (parent, basis) = (self.ledger.subproblems, Rc::new(basis));
        for branch in self.pseudocosts.choose(&fractions).into_iter().flatten() {
            let fixed = [fixed, &[(branch.column, branch.value)]].concat();
            let child = Subproblem { parent, branch, fixed, bound: cost, basis: basis.clone() };
            // Building a site seldom makes a plan infeasible, so diving toward 1 finds solutions early.
            if branch.value { self.dive = Some(child) } else { self.open.push(cost, child) }
        }
        Ok(Verdict::Branched)
    }
}
