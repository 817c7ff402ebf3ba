//! Branch and bound: it dives from the open subproblem with the best bound, and branches by pseudocosts.

use std::cmp::Ordering;
use std::collections::BinaryHeap;
use std::ops::ControlFlow;
use std::rc::Rc;

use super::matrix::dot;
use super::pseudocosts::{Branch, Pseudocosts};
use super::simplex::Simplex;
use super::switches::Switches;
use super::{Basis, Event, Node, Optimum, Outcome, Status, Verdict, Watch};

/// A subproblem must promise this relative gain on the best solution to be worth exploring.
const GAP: f64 = 1e-9;

pub fn solve(simplex: &mut Simplex, max_subproblems: usize, watch: Watch) -> Outcome {
    let mut search = Search::new(simplex);
    let mut status = search.run(max_subproblems, watch);
    let Search { nodes, best, switches, .. } = search;
    if status == Status::Unbounded {
        simplex.costs.fill(0.0);
        switches.fix(simplex, std::iter::empty());
        let found = find_solution(simplex, max_subproblems);
        status = if found == Status::Optimal { status } else { found };
    }
    let optimum = best.and_then(|best| {
        // From the slack basis no fixed column ever enters, so prices and ranges are the free columns' alone.
        switches.fix(simplex, switches.binaries.iter().copied().zip(best.choices));
        simplex.load(&Basis::of_slacks(simplex.program));
        let settled = simplex.solve();
        status = if settled == Status::Optimal { status } else { settled };
        (settled == Status::Optimal).then(|| simplex.optimum())
    });
    let bound = match &optimum {
        Some(optimum) if status == Status::Optimal => Some(optimum.objective),
        _ => nodes.last().and_then(|node| node.bound).filter(|_| status != Status::Unbounded),
    };
    let optimum = optimum.map(|optimum| Optimum { bound, ..optimum });
    Outcome { status, optimum, bound, nodes, pivots: simplex.pivots }
}

/// For a simplex without costs: `Optimal` if there is any binary solution. It leaves a proof only if
/// the relaxation is infeasible.
pub fn find_solution(simplex: &mut Simplex, max_subproblems: usize) -> Status {
    let mut search = Search::new(simplex);
    let status = search.run(max_subproblems, &mut |_| ControlFlow::Continue(()));
    search.fix(None);
    if search.nodes.len() > 1 {
        simplex.proof.clear();
    }
    status
}

/// Objectives in this file are the simplex's own: scaled, minimized and without the constant.
struct Subproblem {
    parent: usize,
    branch: Branch,
    /// The parent's objective and basis.
    bound: f64,
    basis: Rc<Basis>,
}

impl Ord for Subproblem {
    fn cmp(&self, other: &Self) -> Ordering {
        other.bound.total_cmp(&self.bound).then(self.parent.cmp(&other.parent))
    }
}

impl PartialOrd for Subproblem {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Subproblem {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Subproblem {}

struct Incumbent {
    objective: f64,
    choices: Vec<bool>,
}

struct Search<'a, 'p> {
    simplex: &'a mut Simplex<'p>,
    switches: Switches,
    nodes: Vec<Node>,
    open: BinaryHeap<Subproblem>,
    /// A child of the last node, whose basis is still in the simplex.
    dive: Option<Subproblem>,
    best: Option<Incumbent>,
    pseudocosts: Pseudocosts,
}

impl<'a, 'p> Search<'a, 'p> {
    fn new(simplex: &'a mut Simplex<'p>) -> Self {
        Self {
            switches: Switches::new(simplex),
            pseudocosts: Pseudocosts::new(simplex.program.columns.len()),
            simplex,
            nodes: Vec::new(),
            open: BinaryHeap::new(),
            dive: None,
            best: None,
        }
    }

    fn run(&mut self, max_subproblems: usize, watch: Watch) -> Status {
        let mut subproblem = None;
        loop {
            self.fix(subproblem.as_ref());
            let objective = match self.simplex.solve() {
                Status::Optimal => Some(dot(&self.simplex.costs, &self.simplex.values)),
                Status::Infeasible => None,
                status => return status,
            };
            let node = self.close(subproblem, objective);
            let flow = watch(Event::Node(&node));
            self.nodes.push(node);
            subproblem = self.next();
            if subproblem.is_none() {
                return if self.best.is_some() { Status::Optimal } else { Status::Infeasible };
            } else if flow.is_break() {
                return Status::Cancelled;
            } else if self.nodes.len() >= max_subproblems {
                return Status::SubproblemLimit;
            }
        }
    }

    /// Fixes the columns on the way from the root to a subproblem, and frees the others.
    fn fix(&mut self, subproblem: Option<&Subproblem>) {
        let parent = subproblem.map(|step| step.parent);
        let ancestors = std::iter::successors(parent, |&node| self.nodes[node].parent);
        let earlier = ancestors.filter_map(|node| self.nodes[node].fixed);
        self.switches
            .fix(self.simplex, earlier.chain(subproblem.map(|step| (step.branch.column, step.branch.value))));
    }

    fn next(&mut self) -> Option<Subproblem> {
        self.dive.take().or_else(|| {
            let subproblem = self.open.pop().filter(|subproblem| self.is_promising(subproblem.bound))?;
            self.simplex.load(&subproblem.basis);
            Some(subproblem)
        })
    }

    fn is_promising(&self, objective: f64) -> bool {
        self.best
            .as_ref()
            .is_none_or(|best| objective < best.objective - GAP * best.objective.abs().max(1e-3))
    }

    /// Judges the subproblem just solved.
    fn close(&mut self, subproblem: Option<Subproblem>, objective: Option<f64>) -> Node {
        if let (Some(step), Some(objective)) = (&subproblem, objective) {
            self.pseudocosts.record(step.branch, objective - step.bound);
        }
        let verdict = match objective {
            None => Verdict::Infeasible,
            Some(objective) if self.is_promising(objective) => self.branch_or_keep(objective),
            Some(_) => Verdict::Bounded,
        };
        let best = self.best.as_ref().map(|best| best.objective);
        let open = self.dive.iter().chain(self.open.peek()).map(|subproblem| subproblem.bound);
        let unscaled = |objective| objective * self.simplex.scaling.objective + self.simplex.program.constant;
        Node {
            parent: subproblem.as_ref().map(|step| step.parent),
            fixed: subproblem.map(|step| (step.branch.column, step.branch.value)),
            objective: objective.map(unscaled),
            verdict,
            best: best.map(unscaled),
            bound: open.chain(best).reduce(f64::min).map(unscaled),
        }
    }

    fn branch_or_keep(&mut self, objective: f64) -> Verdict {
        let basis = self.simplex.basis();
        let value = |&column: &usize| (column, self.switches.value(self.simplex, column));
        let values: Vec<(usize, f64)> = self.switches.binaries.iter().map(value).collect();
        let fractions: Vec<_> =
            values.iter().copied().filter(|&(_, value)| 0.0 < value && value < 1.0).collect();
        if fractions.len() > 1 && self.simplex.costs.iter().any(|&cost| cost != 0.0) {
            self.pseudocosts.probe(self.simplex, &fractions, &basis, objective);
        }
        let Some([down, up]) = self.pseudocosts.choose(&fractions) else {
            let choices = values.iter().map(|&(_, value)| value > 0.5).collect();
            self.best = Some(Incumbent { objective, choices });
            return Verdict::NewBest;
        };
        let (parent, basis) = (self.nodes.len(), Rc::new(basis));
        // Building a site seldom makes a plan infeasible, so diving toward 1 finds solutions early.
        self.dive = Some(Subproblem { parent, branch: up, bound: objective, basis: basis.clone() });
        self.open.push(Subproblem { parent, branch: down, bound: objective, basis });
        Verdict::Branched
    }
}
