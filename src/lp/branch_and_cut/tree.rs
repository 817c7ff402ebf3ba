//! The order in which subproblems are explored.
//!
//! A *plunge* goes depth first from one subproblem, with each child starting from its parent's tableau.
//! What it leaves is queued without a tableau, and the next plunge starts from the best of that.

use super::Search;
use super::subproblem::Finding;
use super::tableau::Tableau;
use crate::lp::ledger::Origin;
use crate::lp::pseudocosts::Branch;
use crate::lp::queue::Queue;

/// A plunge backs up only to subproblems within this share of the gap from the best bound,
const PLUNGE_REACH: f64 = 0.05;
/// and only for so many subproblems.
const LONGEST_PLUNGE: usize = 100;
/// A child keeps the rows that have no more than this to spare.
const NEARLY_BINDING: f64 = 0.005;
/// The most memory for a plunge's tableaus, and again for the queue. With a full queue, plunges run to their end.
const MOST_BYTES: usize = 128 << 20;

struct Subproblem<Start> {
    /// The parent's number, and the way from it.
    step: Option<(usize, Branch)>,
    /// The parent's.
    bound: f64,
    start: Start,
}

pub struct Tree {
    pub root: Tableau,
    plunge: Vec<Subproblem<Tableau>>,
    /// With the value of each binary column that is fixed.
    queue: Queue<Subproblem<Box<[Option<bool>]>>>,
    plunge_length: usize,
    /// The last subproblem was split.
    pub is_diving: bool,
    /// The binary columns' values in the relaxation that began this plunge.
    pub guide: Vec<f64>,
}

impl Tree {
    pub fn new(root: Tableau, bound: f64) -> Self {
        let plunge = vec![Subproblem { step: None, bound, start: root.clone() }];
        Self { root, plunge, queue: Queue::default(), plunge_length: 0, is_diving: false, guide: Vec::new() }
    }

    /// No open subproblem has a lower bound.
    pub fn least(&self) -> f64 {
        self.plunge.iter().fold(self.queue.least(), |least, subproblem| least.min(subproblem.bound))
    }
}

impl Search<'_, '_, '_> {
    /// Explores one subproblem. False if none is left.
    pub fn advance(&mut self, tree: &mut Tree) -> bool {
        let Some(Subproblem { step, bound, start: mut tableau }) = self.next(tree) else { return false };
        let Finding { bound, verdict, branches } = self.explore(&mut tableau, step.map(|step| step.1), bound);
        if let Some(branches) = branches {
            if !tree.is_diving {
                tree.guide = self.model.binaries.iter().map(|&binary| tableau.values[binary]).collect();
            }
            self.split(tree, &tableau, bound, branches);
        }
        (tree.is_diving, tree.plunge_length) = (branches.is_some(), tree.plunge_length + 1);
        self.work += 1;
        if !self.is_guessing {
            let unit = self.model.cost_unit;
            self.ledger.raise_bound(tree.least() * unit);
            let origin = step.map(|(parent, Branch { column, value, .. })| Origin { parent, column, value });
            self.ledger.close(origin, bound.is_finite().then_some(bound * unit), verdict);
        }
        true
    }

    /// The child that is nearer to the relaxation comes next.
    fn split(&self, tree: &mut Tree, parent: &Tableau, bound: f64, [down, up]: [Branch; 2]) {
        let tableau = parent.compacted(&self.model, NEARLY_BINDING);
        if !tree.plunge.is_empty() && tree.plunge.len() * tableau.bytes() > MOST_BYTES {
            let oldest = tree.plunge.remove(0);
            self.postpone(tree, oldest);
        }
        let branches = if up.fraction > 0.5 { [down, up] } else { [up, down] };
        for (branch, mut start) in branches.into_iter().zip([tableau.clone(), tableau]) {
            self.take(&mut start, branch);
            tree.plunge.push(Subproblem { step: Some((self.ledger.subproblems, branch)), bound, start });
        }
    }

    fn postpone(&self, tree: &mut Tree, Subproblem { step, bound, start }: Subproblem<Tableau>) {
        let start = self.model.binaries.iter().map(|&binary| start.choice(binary)).collect();
        tree.queue.push(bound, Subproblem { step, bound, start });
    }

    fn next(&mut self, tree: &mut Tree) -> Option<Subproblem<Tableau>> {
        let reach = tree.least() + PLUNGE_REACH * (self.cutoff() - tree.least());
        let is_queue_full = tree.queue.len() * (self.model.binaries.len() + 100) > MOST_BYTES;
        while let Some(subproblem) = tree.plunge.pop() {
            let is_near = subproblem.bound <= reach && tree.plunge_length < LONGEST_PLUNGE;
            if self.closes(subproblem.bound) {
                continue;
            } else if tree.is_diving || is_near || is_queue_full {
                return Some(subproblem);
            }
            self.postpone(tree, subproblem);
        }
        (tree.plunge_length, tree.is_diving) = (0, false);
        while let Some(Subproblem { step, bound, start }) = tree.queue.pop() {
            // The root may have fixed a column the other way since.
            let is_ruled_out = (self.model.binaries.iter().zip(&start))
                .any(|(&binary, value)| value.is_some_and(|value| tree.root.choice(binary) == Some(!value)));
            if !is_ruled_out && !self.closes(bound) {
                return Some(Subproblem { step, bound, start: tree.root.with_fixed(&self.model, &start) });
            }
        }
        None
    }
}
