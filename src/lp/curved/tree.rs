//! Branch and bound, depth first, with a descent for each subproblem.

use super::CurvedOutcome;
use super::descent::{Descent, Found};
use crate::lp::{Standing, Status};

/// A binary column this near to 0 or 1 is worth rounding.
const NEARLY_WHOLE: f64 = 1e-6;

struct Subproblem {
    bounds: Vec<(f64, f64)>,
    /// Its parent's optimum, and the cost there.
    start: Vec<f64>,
    least: f64,
}

struct Tree<'t, 'a> {
    descent: &'t mut Descent<'a>,
    binaries: Vec<usize>,
    open: Vec<Subproblem>,
    best: Option<Found>,
    /// The least cost of the subproblems that were left because they could not win by the gap.
    left: f64,
    is_global: bool,
}

pub(super) fn search(descent: &mut Descent, start: &[f64]) -> CurvedOutcome {
    let root = Subproblem { bounds: descent.bounds.clone(), start: start.to_vec(), least: f64::NEG_INFINITY };
    let binaries = descent.program.binary_columns();
    let mut tree =
        Tree { descent, binaries, open: vec![root], best: None, left: f64::INFINITY, is_global: true };
    let (mut status, mut subproblems) = (Status::Optimal, 0);
    while let Some(subproblem) = tree.open.pop() {
        let explored = match subproblems < tree.descent.options.max_subproblems {
            true => tree.explore(&subproblem),
            false => Err(Status::SubproblemLimit),
        };
        if let Err(reason) = explored {
            tree.open.push(subproblem);
            status = reason;
            break;
        }
        subproblems += 1;
        tree.descent.standing = tree.standing();
    }
    if status == Status::Optimal && tree.best.is_none() {
        status = Status::Infeasible;
    }
    let bound = tree.standing().bound;
    let best = tree.best.filter(|_| status != Status::Unbounded);
    let mut curved = tree.descent.conclude(status, best, tree.is_global);
    (curved.outcome.bound, curved.outcome.subproblems) = (bound, subproblems);
    curved.outcome.optimum.iter_mut().for_each(|optimum| optimum.bound = bound);
    curved
}

impl Tree<'_, '_> {
    fn explore(&mut self, subproblem: &Subproblem) -> Result<(), Status> {
        let Some(relaxed) = self.solve(&subproblem.bounds, &subproblem.start)? else { return Ok(()) };
        self.is_global &= relaxed.is_global;
        let values = &relaxed.optimum.values;
        let doubt = |column: usize| values[column].min(1.0 - values[column]);
        let free = self
            .binaries
            .iter()
            .copied()
            .filter(|&column| subproblem.bounds[column].0 < subproblem.bounds[column].1);
        let Some(column) = free.reduce(|most, next| if doubt(next) > doubt(most) { next } else { most })
        else {
            self.offer(relaxed);
            return Ok(());
        };
        if self.may_win(&relaxed) && (self.best.is_none() || doubt(column) <= NEARLY_WHOLE) {
            let mut rounded = subproblem.bounds.clone();
            for &column in &self.binaries {
                let choice = f64::from(values[column] > NEARLY_WHOLE);
                rounded[column] = (choice, choice);
            }
            self.solve(&rounded, values)?.into_iter().for_each(|found| self.offer(found));
        }
        if !self.may_win(&relaxed) {
            if self.best.as_ref().is_some_and(|best| relaxed.beats(best.cost, 0.0)) {
                self.left = self.left.min(relaxed.cost);
            }
            return Ok(());
        }
        let likely = values[column].round();
        for choice in [1.0 - likely, likely] {
            let mut bounds = subproblem.bounds.clone();
            bounds[column] = (choice, choice);
            self.open.push(Subproblem { bounds, start: values.clone(), least: relaxed.cost });
        }
        Ok(())
    }

    /// None if it is infeasible.
    fn solve(&mut self, bounds: &[(f64, f64)], start: &[f64]) -> Result<Option<Found>, Status> {
        self.descent.bounds = bounds.to_vec();
        match self.descent.run(start) {
            Err(Status::Infeasible) => Ok(None),
            found => found.map(Some),
        }
    }

    fn may_win(&self, relaxed: &Found) -> bool {
        self.best.as_ref().is_none_or(|best| relaxed.beats(best.cost, self.descent.options.gap))
    }

    fn offer(&mut self, found: Found) {
        if self.best.as_ref().is_none_or(|best| found.cost < best.cost) {
            self.best = Some(found);
        }
    }

    /// A local optimum of a subproblem bounds nothing.
    fn standing(&self) -> Standing {
        let (sign, best) = (self.descent.program.sign(), self.best.as_ref().map(|best| best.cost));
        let least = self.open.iter().map(|open| open.least).chain(best).fold(self.left, f64::min);
        Standing {
            best: best.map(|cost| sign * cost),
            bound: (self.is_global && least.is_finite()).then_some(sign * least),
        }
    }
}
